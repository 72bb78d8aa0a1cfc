//! The notations that books use.

use crate::support::{Scratch, assert_has, check, counts, run};

/// The grammar as the command writes it back.
fn normalised(text: &str) -> String {
    let scratch = Scratch::new();
    let written = run(["transform", &scratch.file("a.bnf", text), "--to", "no-useless"]).ok();
    let again = run(["transform", &scratch.file("b.bnf", &written), "--to", "no-useless"]).ok();
    assert_eq!(again, written, "it must read back as itself");
    written
}

#[test]
fn arrows_separators_and_spacing_make_no_difference() {
    for text in [
        "S -> ( L ) | x\nL -> S | L , S",
        "S → ( L ) | x; L → S | L , S",
        "S ::= (L) | x ;\nL ::= S | L,S ;\n",
        "# a comment\nS->(L)\n  | x // another\n\nL --> S\nL --> L , S",
    ] {
        assert_eq!(normalised(text), "S -> ( L ) | x\nL -> S | L , S\n", "{text}");
    }
}

#[test]
fn the_empty_sequence_has_several_spellings() {
    for empty in ["ε", "ϵ", "epsilon", "%empty", "\"\"", ""] {
        assert_eq!(normalised(&format!("A' -> a A' | {empty}")), "A' -> a A' | ε\n");
    }
}

#[test]
fn brackets_quotes_and_operators_are_told_apart() {
    let text = r#"<my list> ::= <my list>'|'<item> | <item>
                  <item> ::= a <= b | a < b > c | "{" "item" ";" || $"#;
    let expected = r#"<my list> -> <my list> '|' <item> | <item>
<item> -> a <= b | a < b > c | "{" "item" ";" || "$"
"#;
    assert_eq!(normalised(text), expected);
}

#[test]
fn repetition_is_ll1_and_lr1() {
    let scratch = Scratch::new();
    let file = scratch.file("a.bnf", "E -> T { + T | - T }\nT -> id { [ E { , E } ] }");
    assert_eq!(check(&file, &[])["classes"]["ll1"], true);
    run(["parse", &file, "id[id, id - id][id] + id"]).ok();
    assert_eq!(normalised("S -> { a } b { a }"), "S -> many_a b many_a\nmany_a -> a many_a | ε\n");
}

#[test]
fn declarations_give_precedence_and_the_start() {
    let scratch = Scratch::new();
    let rules = "F -> id\nE -> E + E | E * E | - E %prec * | F\n";
    assert_eq!(counts(&check(&scratch.file("a.bnf", format!("%start E\n{rules}")), &[]))[1], 6);
    run(["check", &scratch.file("a.bnf", format!("%left +\n%left *\n{rules}%start E"))]).ok();
}

#[test]
fn doubtful_readings_get_a_warning() {
    let scratch = Scratch::new();
    let warnings = |text| run(["sets", &scratch.file("a.bnf", text)]).err;
    assert_has(&warnings("S -> aSb | c"), &["`aSb` is read as one token"]);
    assert_has(&warnings("S -> id = E ;\nE -> id"), &["this `;` is read as a token"]);
    assert_eq!(warnings("S -> NUM ; S | ID"), "");
}

#[test]
fn mistakes_are_reported_at_their_place() {
    let scratch = Scratch::new();
    let deep = format!("S -> {}", "{ ".repeat(10_000));
    for (text, place, message) in [
        ("", "1:1", "no rules"),
        ("S = a", "1:1", "expected a rule"),
        ("S -> a T -> b", "1:10", "begins on a new line"),
        ("S -> { a", "1:6", "never closed"),
        ("S -> a }", "1:8", "closes nothing"),
        ("S -> \"a", "1:6", "quote is never closed"),
        ("<s> ::= <t>", "1:9", "`<t>` has no rule"),
        ("S -> a\u{200b}", "1:7", "invisible character"),
        ("S -> a %prec", "1:8", "expected a symbol"),
        ("%left S\nS -> a", "1:7", "only a token"),
        (&deep, "1:134", "more than 64 deep"),
    ] {
        run(["check", &scratch.file("bad.bnf", text)])
            .fails(1, &[&format!("bad.bnf:{place}"), message]);
    }
}
