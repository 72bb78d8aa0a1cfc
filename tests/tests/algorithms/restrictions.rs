//! Reports on grammars with gaps, `!X` and flags, and the fixes that propose them.

use crate::paste::Source;
use crate::{compiled, text};

/// The one report that the items get.
#[track_caller]
fn report(items: &str) -> String {
    let found = compiled(&format!(r#"struct P; token ID = r"[A-Z]+"; {items}"#));
    let texts = Vec::from_iter(found.diagnostics.iter().map(text));
    assert_eq!((found.explanations.len(), texts.len()), (1, 1), "{}", texts.join("\n\n"));
    texts.concat()
}

#[track_caller]
fn assert_has(report: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(report.contains(phrase), "no `{phrase}` in\n{report}");
    }
}

/// The first report proposes a restriction in these words, and with that the grammar builds.
#[track_caller]
fn assert_proposes(algorithm: &str, items: &str, phrases: &[&str]) {
    let source = Source::new(algorithm, items);
    let before = source.compile();
    assert_has(&text(&before.diagnostics[0]), phrases);
    let fix = before.explanations[0].fixes.iter().find(|it| !it.edit.restrictions.is_empty());
    let pasted = source.pasted(&before, &fix.unwrap().edit);
    let messages = Vec::from_iter(pasted.compile().diagnostics.iter().map(text));
    assert!(messages.is_empty(), "{}{}", pasted.text(), messages.join("\n"));
}

#[test]
fn flags_share_a_report_and_a_fix() {
    let shown =
        report(r#"flag A; pub rule p { e ";" e<+A> } rule e { e "+" e, #[when(A)] "a", ID }"#);
    assert_has(&shown, &[r#"left "+";"#]);
    let shown =
        report(r#"flag A; pub rule p { s<+A> } rule s { "if" s, "if" s "else" s, #[when(A)] ID }"#);
    assert_has(&shown, &[r#"on the arm for `s → "if" s`"#]);
}

#[test]
fn a_conflict_between_flags_says_so() {
    let shown =
        report(r#"flag A; pub rule p { e "x" "y", e<+A> "x" "z" } rule e { #[when(A)] "a", ID }"#);
    assert_has(&shown, &["`e<+A> → ID`", "with different flags", "`#[inline]` on `rule e`,"]);
}

#[test]
fn copies_of_a_rule_share_its_name_and_its_report() {
    let shown = report(
        r#"pub rule s { !("async" "fn") e ";", "async" "fn" ID }
        rule e { e "+" e, "async", "async" "fn", ID }"#,
    );
    assert!(!shown.contains("e'") && !shown.contains("#[prec"), "{shown}");
    assert_has(&shown, &[r#"left "+";"#]);
}

#[test]
fn examples_show_the_gaps_that_they_need() {
    let shown = report(r#"pub rule e { e #[joined] "-" e, ID }"#);
    assert_has(&shown, &[r#"conflict on `"-"`"#, r#"`ID #[joined] "-" ID #[joined] "-" ID`"#]);
    let shown = report(r#"pub rule s { e, #[joined] "-" } rule e { e "-" e, ID }"#);
    assert!(!shown.contains("#[joined]") && !shown.contains("the same conflict"), "{shown}");
}

#[test]
fn examples_heed_restrictions() {
    let shown = report(
        r#"pub rule s { !ID x "c", !ID y "c" } rule x { w } rule y { w } rule w { ID, "b" "b" }"#,
    );
    assert_has(&shown, &[r#"`"b" "b" "c"` can be read in two ways"#]);
}

#[test]
fn a_dangling_else_gets_a_trailing_restriction() {
    let items = r#"pub rule s { "if" ID s, "if" ID s "else" s, ID }"#;
    for algorithm in ["ielr", "lalr", "ll1"] {
        let phrase = r#"or write `!"else"` at the end of the arm for `s → "if" ID s`"#;
        assert_proposes(algorithm, items, &[phrase]);
    }
}

#[test]
fn a_block_against_an_object_gets_a_leading_restriction() {
    let phrases =
        [r#"write `!"{"` at the start of the arm for `s → e ";"`"#, "loses inputs such as"];
    let ambiguous = r#"pub rule p { s* } rule s { "{" s* "}", e ";", ";" }
        rule e { ID, "{" "}", "{" ID ":" e "}" }"#;
    assert_proposes("ielr", ambiguous, &phrases);
    let unambiguous = r#"pub rule p { s* } rule s { block, e ";" } rule block { "{" s* "}" }
        rule e { ID, object, "(" e ")", e "(" ")" } rule object { "{" "}" }"#;
    assert_proposes("ielr", unambiguous, &phrases);
}

#[test]
fn a_statement_without_a_terminator_gets_same_line() {
    let postfix = r#"pub rule p { e* } rule e { u, "++" e } rule u { ID, u "++" }"#;
    assert_proposes("ielr", postfix, &[r#"`#[same_line]` on `"++"`"#, "#[prefer(shift)]"]);
    let operand = r#"pub rule p { s* } rule s { "return" e?, e } rule e { ID, "(" e ")" }"#;
    assert_proposes("ielr", operand, &[r#"`#[same_line]` on `e` in the arm for `s → "return" e`"#]);
}

#[test]
fn same_line_is_proposed_beside_an_optional_terminator_and_alone_where_it_suffices() {
    let shown = report(
        r#"#[implied(new_line, end)] token AUTO; pub rule p { s* }
        rule s { "return" e? (";" | AUTO)?, e (";" | AUTO) } rule e { ID, e "++" }"#,
    );
    assert_has(&shown, &["`#[same_line]` on `e`"]);
    let shown =
        report(r#"pub rule p { e (#[new_line] e)* } rule e { u, "++" e } rule u { ID, u "++" }"#);
    assert_has(&shown, &["in the arm for `u → u \"++\"`\nthis picks"]);
}
