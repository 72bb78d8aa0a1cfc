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
        "S = ( L ) | x\nL = S | L , S",
        "S\n  : ( L )\n  | x\n  ;\nL : S | L , S ;",
        "S -> ( L ) | x\nL := S | L , S",
        "S ⇒ ( L ) ∣ x .\nL ⇒ S ∣ L , S .",
        "S —> ( L ) | x\nL ↦ S\nL ::- L , S",
        "S <- ( L ) | x\nL <- S | L , S",
        "1. S -> ( L )\n   | x\n2. L -> S\n(3) L -> L , S",
        "[1] S ::= ( L ) | x\n[2a] L ::= S | L , S",
        "S -> ( L ) | x /* it's\nhere */\n(* a (* nested *) one *) L -> S | L , S",
        "S -> ( L ) | x  # one x\nL -> S -- a single item\n | L , S",
        "; the start\n-- of it\n```bnf\nS -> ( L ) | x\n-----\n% and lists\nL -> S | L , S\n```",
        "# a comment\nS->(L)\n  | x // another\n\nL --> S\nL --> L , S",
    ] {
        assert_eq!(normalised(text), "S -> ( L ) | x\nL -> S | L , S\n", "{text}");
    }
}

#[test]
fn the_empty_sequence_has_several_spellings() {
    for empty in "ε,ϵ,epsilon,%empty,\"\",'',,λ,Λ,eps,EPSILON,ɛ,𝜀,empty,<empty>,\\epsilon,/* empty */,(* none *),# empty".split(',') {
        assert_eq!(normalised(&format!("A' -> a A' | {empty}")), "A' -> a A' | ε\n", "{empty}");
    }
    assert_eq!(normalised("E -> λ x . E | λ"), "E -> \"λ\" x \".\" E | \"λ\"\n");
    assert_eq!(normalised("S -> empty\nempty -> x"), "S -> rule_empty\nrule_empty -> x\n");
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
    assert_has(&warnings("S -> a # note"), &["not as the start of a comment"]);
    assert_has(&warnings("S -> a |\nid := b"), &["part of the rule before"]);
    assert_has(&warnings("S -> if E then S [ else S ]"), &["`[` is read as a token", "--dialect"]);
    assert_has(&warnings("type -> int* | char"), &["`*` is read as a token"]);
    assert_has(&warnings("S -> ( a | b ) [ c ]"), &["`[ ]` is read as an option"]);
    assert_has(&warnings("s ::= 'a'+ - 'aa'"), &["exception is left out"]);
    assert_eq!(warnings("S -> NUM ; S | ID"), "");
}

#[test]
fn unknown_notation_gets_a_warning() {
    let scratch = Scratch::new();
    let warnings = |text| run(["sets", &scratch.file("a.bnf", text)]).err;
    for (text, place, message) in [
        ("S -> a T\nT :: b", "2:1", "part of the rule for `S`"),
        ("S -> a T\n\nOther rules\nT -> b", "3:1", "part of the rule for `S`"),
        ("S -> if E then\nx := y\nE -> x", "2:3", "the arrow of a new rule"),
        ("S:\n  a T\n  b\nT:\n  c", "3:3", "begin it with `|`"),
        ("S -> do S\n  skip T\nT -> a | b", "2:3", "begin it with `|`"),
        ("s ::= a..z | _", "1:8", "not as a range"),
        ("s ::= a | b | ...", "1:15", "not as a range"),
        ("s <- a / b", "1:8", "PEG has it for a choice"),
        ("s ::= [0-9]{4}", "1:13", "not as a count"),
        ("s ::= 'a'{1,3}", "1:11", "not as a count"),
        ("s ::= 'if' ( s ) 'x'* | 'y'", "1:12", "a group of one symbol"),
        ("s ::= 'a'+ ~'b'", "1:12", "most others have quotes"),
        ("s ::= 'a' / 'b'", "1:11", "most others have quotes"),
        ("s ::= 'a' 'b' ; a remark", "1:15", "most others have quotes"),
        ("s ::= a? = ( b | c ? )", "1:20", "a sign elsewhere"),
        ("S -> empty | a S | ε", "1:6", "has `ε` for nothing"),
    ] {
        assert_has(&warnings(text), &[&format!("a.bnf:{place}"), message]);
    }
    for text in ["S ->\na\n| b\n  c", "B -> 1{0} | \"{\" B \"}\" + B", "S -> a\n  b c\n  d"] {
        assert_eq!(warnings(text), "", "{text}");
    }
}

#[test]
fn unreachable_rules_and_slips_get_a_warning() {
    let scratch = Scratch::new();
    let warnings = |text| run(["sets", &scratch.file("a.bnf", text)]).err;
    let cut_off = warnings("program -> statment .\nstatement -> id = value\nvalue -> id");
    assert_has(&cut_off, &["`statement` is unreachable", "did you mean `statement`?", "1 rule"]);
    assert_eq!(cut_off.matches("warning").count(), 1);
    assert_has(&warnings("S -> factor + factro\nfactor -> id"), &["did you mean `factor`?"]);
    assert_has(&warnings("<s> ::= item\n<item> ::= x"), &["did you mean `<item>`?"]);
    assert_has(&warnings("digit -> 0\nnumber -> digit"), &["`%start number`"]);
    let bottom_up = warnings("digit -> 0\nint -> digit\nsum -> term\nterm -> int | ( sum )");
    assert_has(&bottom_up, &["`%start sum`"]);
    assert_eq!(bottom_up.matches("warning").count(), 1);
    assert_eq!(warnings("<if> ::= if number names\nnumber -> NUMBER\nnames -> name"), "");
}

#[test]
fn tokens_that_look_like_notation_stay_tokens() {
    for (text, expected) in [
        ("stmt -> id = num ; | print id ;", r#"stmt -> id = num ";" | print id ";""#),
        ("S -> a |\n  id := b\n  | c\n  x = y", "S -> a | id := b | c x = y"),
        ("E -> E -- | -- E | E # E | a # b", r##"E -> E "--" | "--" E | E "#" E | a "#" b"##),
        ("L -> 'x' , L | 'y' , L | 'z'", "L -> 'x' , L | 'y' , L | 'z'"),
        ("S -> w # w1 | id", r##"S -> w "#" w1 | id"##),
        ("S -> empty | a S | ε", r#"S -> "empty" | a S | ε"#),
        ("S -> cafe\u{301}s x", "S -> cafe\u{301}s x"),
        ("E -> E-E | E-id | id", "E -> E - E | E - id | id"),
        ("a-list -> a-list string-literal | x", "a_list -> a_list \"string-literal\" | x"),
        ("U -> ‘(‘ U ”)” | `x' | '''", "U -> ‘(‘ U ”)” | `x' | '''"),
        (r"e -> '\' 'n' | '\' 't' | '\''", r"e -> '\' 'n' | '\' 't' | '\''"),
        ("⟨a b⟩ → x <a b> | 0 | ... | 3", "⟨a b⟩ -> x ⟨a b⟩ | 0 | 1 | 2 | 3"),
    ] {
        assert_eq!(normalised(text).trim_end(), expected);
    }
}

#[test]
fn mistakes_are_reported_at_their_place() {
    let scratch = Scratch::new();
    let deep = format!("S -> {}", "{ ".repeat(10_000));
    for (text, place, message) in [
        ("", "1:1", "no rules"),
        ("S a", "1:1", "expected a rule"),
        ("S -> a T -> b", "1:10", "begins on a new line"),
        ("S -> { a", "1:6", "never closed"),
        ("S -> a }", "1:8", "closes nothing"),
        ("S -> \"a", "1:6", "quote is never closed"),
        ("<s> ::= <t>", "1:9", "`<t>` has no rule"),
        ("S -> a\u{200b}", "1:7", "invisible character"),
        ("<stmt> ::= <stmnt>", "1:12", "did you mean `<stmt>`?"),
        ("S -> a /* b", "1:8", "comment is never closed"),
        ("s = 'a' , ( 'b' | 'c' ) , 99999 * ( 's' , 't' ) ;", "1:27", "more than 100000 symbols"),
        ("S -> a %prec", "1:8", "expected a symbol"),
        ("%left S\nS -> a", "1:7", "only a token"),
        (&deep, "1:134", "more than 64 deep"),
    ] {
        run(["check", &scratch.file("bad.bnf", text)])
            .fails(1, &[&format!("bad.bnf:{place}"), message]);
    }
}
