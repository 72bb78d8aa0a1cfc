//! Reports on grammars as users write them. Each fix is pasted into the source, which must then build.

use crate::{compiled, text};

fn source(algorithm: &str, rules: &str) -> String {
    let tokens = if rules.contains("ID") { r#"token ID = r"[a-z]+";"# } else { "" };
    format!("#[parser({algorithm})] struct P; {tokens} {rules}")
}

/// The one report that `rules` get, which must say all of `phrases`.
fn report(algorithm: &str, rules: &str, phrases: &[&str]) -> String {
    let reports: Vec<String> =
        compiled(&source(algorithm, rules)).diagnostics.iter().map(text).collect();
    let [report] = &reports[..] else { panic!("not one report:\n{}", reports.join("\n\n")) };
    for phrase in phrases {
        assert!(report.contains(phrase), "no `{phrase}` in:\n{report}");
    }
    assert!(report.lines().count() <= 25, "{report}");
    report.clone()
}

fn assert_builds(algorithm: &str, rules: &str) {
    let diagnostics = compiled(&source(algorithm, rules)).diagnostics;
    assert!(diagnostics.is_empty(), "{rules}: {}", text(&diagnostics[0]));
}

/// The precedence lines that a report proposes.
fn lines(report: &str) -> String {
    report.lines().filter(|line| line.ends_with(';')).map(str::trim).collect()
}

/// `rules` with `attribute` in front of `place`.
fn marked(rules: &str, attribute: &str, place: &str) -> String {
    assert!(rules.contains(place));
    rules.replacen(place, &format!("{attribute} {place}"), 1)
}

#[test]
fn an_operator_without_associativity() {
    let rules = r#"pub rule e { e "&" e, ID }"#;
    for algorithm in ["ielr", "ll1"] {
        let report =
            report(algorithm, rules, &[r#"ambiguous: `ID "&" ID "&" ID`"#, r#"e "&" e • "&" e"#]);
        assert_eq!(lines(&report), r#"left "&";"#);
        assert_builds(algorithm, &(lines(&report) + rules));
    }
}

#[test]
fn ten_operators_are_one_report_in_the_customary_order() {
    let arms =
        ["*", "+", "||", "-", "/", "==", "<", "&&", "=", "^"].map(|op| format!(r#"e "{op}" e, "#));
    let rules = format!("pub rule e {{ {} ID }}", arms.concat());
    for algorithm in ["lalr", "ielr", "lr1", "ll1"] {
        let lines = lines(&report(algorithm, &rules, &["9 more arms"]));
        assert_eq!(
            lines,
            r#"right "=";left "||";left "&&";left "==" "<";left "+" "-";left "*" "/";right "^";"#
        );
        assert_builds(algorithm, &(lines + &rules));
    }
}

#[test]
fn operators_in_a_group_and_a_forgotten_line() {
    let rules = r#"left "+"; pub rule e { e ("+" | "*" | "/") e, e "(" e ** "," ")", ID }"#;
    let lines = lines(&report("ielr", rules, &["add to the precedence lines"]));
    assert_builds("ielr", &format!("{rules} {lines}"));
}

#[test]
fn a_prefix_operator_and_juxtaposition_get_names() {
    let rules = r#"pub rule e { e "-" e, "-" e, ID }"#;
    let lines_for_prefix =
        lines(&report("ielr", rules, &[r#"`#[prec(PREFIX)]` on the arm for `e → "-" e`"#]));
    assert_builds("ielr", &(lines_for_prefix + &marked(rules, "#[prec(PREFIX)]", r#""-" e, ID"#)));

    let rules = "pub rule e { e e, ID }";
    let lines = lines(&report("ielr", rules, &["`#[prec(ADJACENT)]` on the arm for `e → e e`"]));
    assert_builds("ielr", &(lines + &marked(rules, "#[prec(ADJACENT)]", "e e,")));
}

#[test]
fn operators_in_a_rule_of_their_own_must_be_inlined() {
    let rules = r#"pub rule e { e op e, ID } rule op { "+", "*" }"#;
    let lines = lines(&report("ielr", rules, &["`#[inline]` on `rule op`"]));
    assert_builds("ielr", &(lines + &marked(rules, "#[inline]", "rule op")));
}

#[test]
fn a_tie_on_a_precedence_line() {
    report("ielr", r#"precedence "+"; pub rule e { e "+" e, ID }"#, &["write `left` instead"]);
}

#[test]
fn a_dangling_else() {
    for rules in [
        r#"pub rule s { "if" s, "if" s "else" s, ID }"#,
        r#"pub rule s { "if" s ("else" s)?, ID }"#,
    ] {
        for algorithm in ["ielr", "ll1"] {
            report(
                algorithm,
                rules,
                &["ambiguous", r#"`#[prefer(shift)]` on the arm for `s → "if" s`"#],
            );
            assert_builds(algorithm, &marked(rules, "#[prefer(shift)]", r#""if""#));
        }
    }
}

#[test]
fn a_conflict_that_merging_made() {
    let rules = r#"
        pub rule s { row "." }
        rule row { "in" key, "in" tag "!", "out" tag, "out" key "!" }
        rule key { ID }
        rule tag { ID }"#;
    let report =
        report("lalr", rules, &["reduce/reduce", "`#[parser(ielr)]`, which accepts this grammar"]);
    assert!(!report.contains("ambigu"));
    assert_builds("ielr", rules);
}

#[test]
fn a_repetition_whose_end_needs_two_tokens() {
    let rules = r#"pub rule s { def+ } rule def { ID ":" ID* }"#;
    assert!(!report("ielr", rules, &["`#[parser(lr(2))]`"]).contains("ambigu"));
    assert_builds("lr(2)", rules);
    assert_builds(
        "ielr",
        r#"pub rule s { opt* cmd* } rule opt { "@" "opt" } rule cmd { "@" "run" }"#,
    );
}

#[test]
fn a_named_phrase_is_inlined() {
    let rules = r#"pub rule s { label ":" "go", ID ":" "stop" } rule label { ID }"#;
    for algorithm in ["ielr", "ll1"] {
        report(algorithm, rules, &["`#[inline]` on `rule label`"]);
        assert_builds(algorithm, &marked(rules, "#[inline]", "rule label"));
    }
}

#[test]
fn an_empty_rule_is_visible() {
    let rules = r#"pub rule a { b "a" "b" } rule b { "a", () }"#;
    report("ielr", rules, &["end `b → ()`", "`#[inline]` on `rule b`"]);
    report("ll1", rules, &["FIRST/FOLLOW", "`#[parser(ll(2))]`"]);
    assert_builds("ielr", &marked(rules, "#[inline]", "rule b"));
    assert_builds("ll(2)", rules);
    assert_builds("lr(2)", rules);
}

#[test]
fn alternatives_that_begin_alike_under_ll() {
    let rules = r#"pub rule s { set, call } rule set { ID "=" ID } rule call { ID "(" ")" }"#;
    report(
        "ll1",
        rules,
        &["FIRST/FIRST", "`rule set` and `rule call`", "`#[parser(lalr)]`", "`#[parser(ll(2))]`"],
    );
    assert_builds(
        "ll1",
        &marked(&marked(rules, "#[inline]", "rule set"), "#[inline]", "rule call"),
    );
}

#[test]
fn indirect_left_recursion_is_shown_whole() {
    let rules = r#"pub rule a { b "x", "y" } rule b { a }"#;
    report("ll1", rules, &["a → b → a", "`#[inline]` on `rule b`", "`#[parser(lalr)]`"]);
    assert_builds("ll1", &marked(rules, "#[inline]", "rule b"));
}

#[test]
fn two_rules_with_many_common_arms_are_one_cause() {
    let rules = r#"pub rule s { a, b } rule a { "x", "y", "z" } rule b { "x", "y", "z" }"#;
    report("ielr", rules, &["reduce/reduce", "ambiguous", "4 more arms"]);
}
