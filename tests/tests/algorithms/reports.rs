//! Reports on grammars as users write them. Each fix is pasted into the source, which must then build.

use crate::paste::Source;
use crate::text;
use sentential_core::compile::Compiled;
use sentential_core::explain::Edit;

/// The one report that `items` get, which must say all of `phrases` in that order, and what the
/// first of its fixes gives.
pub fn report(algorithm: &str, items: &str, phrases: &[&str]) -> (String, Compiled) {
    let source = Source::new(algorithm, items);
    let compiled = source.compile();
    let reports: Vec<String> = compiled.diagnostics.iter().map(text).collect();
    let [report] = &reports[..] else { panic!("not one report:\n{}", reports.join("\n\n")) };
    phrases.iter().fold(&report[..], |rest, phrase| {
        rest.split_once(phrase).unwrap_or_else(|| panic!("no `{phrase}` in:\n{report}")).1
    });
    assert!(report.lines().count() <= 25, "{report}");
    let fixes = compiled.explanations[0].fixes.iter();
    let pasted = fixes.map(|fix| builds(&source.pasted(&compiled, &fix.edit)));
    (report.clone(), pasted.collect::<Vec<_>>().swap_remove(0))
}

fn builds(source: &Source) -> Compiled {
    let compiled = source.compile();
    assert!(compiled.diagnostics.is_empty(), "{}{}", source.text(), text(&compiled.diagnostics[0]));
    compiled
}

const KEEPS: &str = "this keeps every input";

#[test]
fn a_dangling_else() {
    for rules in [
        r#"pub rule s { "if" s, "if" s "else" s, ID }"#,
        r#"pub rule s { "if" s ("else" s)?, ID }"#,
    ] {
        for algorithm in ["ielr", "ll1"] {
            let mark = r#"`#[prefer(shift)]` on the arm for `s → "if" s`"#;
            let effect = "picks the second reading; a bounded search found no input that it loses";
            assert!(!report(algorithm, rules, &["ambiguous", mark, effect]).0.contains("fork"));
        }
    }
}

#[test]
fn a_preference_that_loses_an_input_shows_it_and_comes_after_a_fork() {
    let rules = r#"left "<" ">"; left "as"; left "(";
        pub rule e { ID, "1", e "(" e ")", "(" e ")", e "<" e, e ">" e, e "as" ty }
        rule ty { ID, ID "<" ty ">" }"#;
    let loss = r#"loses inputs such as `ID "as" ID "<" ID`"#;
    report("ielr", rules, &["`#[fork]` on the arm for `ty → ID`", KEEPS, "#[prefer(shift)]", loss]);
}

#[test]
fn a_loss_is_found_far_from_the_conflict() {
    let statements = r#"rule s { "if" s, "if" s "else" s, ID }"#;
    let rules =
        format!(r#"pub rule p {{ s, "try" block }} rule block {{ s "else" "!" }} {statements}"#);
    report("ielr", &rules, &["#[fork]", r#"such as `"try" "if" ID "else" "!"`"#]);

    let rules =
        r#"pub rule p { s+ } rule s { ID "=" e, e "!" } rule e { ID, "(" ID ")", e "(" ID ")" }"#;
    assert!(!report("ielr", rules, &["#[fork]", KEEPS]).0.contains("bounded"));
}

#[test]
fn an_input_with_error_is_no_loss() {
    let rules = r#"pub rule p { s, s "else" error } rule s { "if" s, "if" s "else" s, ID }"#;
    report("ielr", rules, &["#[prefer(shift)]", "found no input"]);
}

#[test]
fn a_preference_never_overturns_a_precedence_line() {
    let rules = r#"left "-"; pub rule p { e, p "!" e } rule e { e "-" e, e "-" e "!" ID, ID }"#;
    let phrases = ["ambiguous", "#[prefer(reduce)]", r#"take `"-"` off its precedence line"#];
    assert!(!report("ielr", rules, &phrases).0.contains("prefer(shift)"));
}

#[test]
fn arrow_functions_need_a_fork() {
    let rules = r#"pub rule e { ID, "(" e ++ "," ")", "(" p ** "," ")" "=>" e } rule p { ID }"#;
    let fork = "`#[fork]` on the arms for `e → ID` and `p → ID`";
    for algorithm in ["ielr", "lalr", "lr(2)"] {
        report(algorithm, rules, &[fork, KEEPS]);
    }
    report("ll1", rules, &["`#[parser(ielr)]`", fork, KEEPS]);
}

#[test]
fn a_fork_that_slr_would_never_reach_comes_with_ielr() {
    let rules = r#"pub rule d { e d "d", "c" } pub rule e { () }"#;
    report("slr", rules, &["`#[parser(ielr)]`", "`#[fork]` on the arm for `e → ()`", KEEPS]);
}

#[test]
fn a_loop_that_a_declaration_makes_is_reported_before_any_conflict() {
    let rules = r#"pub rule d { e d "d", "c", d d } rule e { #[prefer(reduce)] () }"#;
    for algorithm in ["ielr", "slr"] {
        let errors = Source::new(algorithm, rules).compile().diagnostics;
        assert!(matches!(&errors[..], [error] if error.message.ends_with("again and again")));
    }
}

#[test]
fn a_list_is_forked_through_its_arm() {
    let rules = r#"pub rule s { ID+ ";" "x", p+ ";" "y" } rule p { ID }"#;
    report("ielr", rules, &[r#"`#[fork]` on the arms for `s → ID+ ";" "x"` and `p → ID`"#]);
}

#[test]
fn a_mark_reaches_lists_in_inlined_rules_and_the_tails_of_long_arms() {
    let rules = r#"pub rule s { w "x", v "y" }
        #[inline] rule w { a+ } #[inline] rule v { ID+ } rule a { ID }"#;
    report("ielr", rules, &["#[fork]"]);
    let options: String = ('a'..='j').map(|letter| format!(r#""{letter}"? "#)).collect();
    let rules = format!(r#"pub rule s {{ t* }} rule t {{ "k" {options} ID?, ID }}"#);
    report("ielr", &rules, &["#[prefer(shift)]"]);
}

#[test]
fn an_arm_that_forks_already_is_not_named_again() {
    let rules = r#"pub rule s { a+ "x", b+ "y" } rule a { #[fork] ID } rule b { ID }"#;
    report("ielr", rules, &["`#[fork]` on the arm for `b → ID`,"]);
}

#[test]
fn nothing_is_proposed_that_would_hang_on_a_condition() {
    let compiled = crate::compiled(
        r#"struct P; token ID = r"[a-z]+"; token TYPE = text:ID if text == "t";
        pub rule s { a "(" ID, b "(" TYPE } rule a { "!" a, "?" } rule b { "!" b, "?" }"#,
    );
    let helps = &compiled.diagnostics[0].helps;
    assert_eq!(helps, &["use one rule for both, and tell them apart in an action"]);
}

#[test]
fn a_declaration_that_a_fix_makes_needless_goes_with_it() {
    let rules = r#"pub rule s { "a" x "c", "b" y "c", "a" y "d", "b" x "d" }
        rule x { ID } rule y { ID, #[prefer(shift)] "e", "e" "f" } pub rule t { x "f" }"#;
    report("lr0", rules, &["`#[parser(ielr)]`", r#"take `#[prefer]` off the arm for `y → "e"`"#]);
}

#[test]
fn no_algorithm_is_proposed_that_uncovers_another_conflict() {
    let rules = r#"nonassoc "a" "b"; pub rule a { "b" b, #[prec("a")] (), b "b" b } rule b { () }"#;
    assert!(!report("lr0", rules, &[]).0.contains("lalr"));
}

#[test]
fn a_conflict_that_merging_made() {
    let rules = r#"
        pub rule s { row "." }
        rule row { "in" key, "in" tag "!", "out" tag, "out" key "!" }
        rule key { ID }
        rule tag { ID }"#;
    let phrases = ["reduce/reduce", "`#[parser(ielr)]`, which accepts this grammar", KEEPS];
    assert!(!report("lalr", rules, &phrases).0.contains("ambigu"));
}

#[test]
fn a_repetition_whose_end_needs_two_tokens() {
    let rules = r#"pub rule s { def+ } rule def { ID ":" ID* }"#;
    assert!(!report("ielr", rules, &["`#[parser(lr(2))]`", KEEPS]).0.contains("ambigu"));
    let rules = r#"pub rule s { opt* cmd* } rule opt { "@" "opt" } rule cmd { "@" "run" }"#;
    builds(&Source::new("ielr", rules));
}

#[test]
fn a_named_phrase_is_inlined() {
    let rules = r#"pub rule s { label ":" "go", ID ":" "stop" } rule label { ID }"#;
    for algorithm in ["ielr", "ll1"] {
        report(algorithm, rules, &["`#[inline]` on `rule label`", KEEPS]);
    }
}

#[test]
fn no_more_rules_are_inlined_than_need_be() {
    let rules = r#"pub rule s { a ":" "x", c } rule a { b } rule b { ID }
        rule c { d ":" "y" } rule d { ID }"#;
    report("ielr", rules, &["`#[inline]` on `rule a`, `rule b` and `rule d`,"]);
}

#[test]
fn a_rule_that_is_empty_under_an_option_is_not_inlined() {
    let rules = r#"pub rule a { "b", "b" b b, "b" c? }
        rule b { "b" "a" c } rule c { (), "b" "b", "b" }"#;
    let compiled = Source::new("lr1", rules).compile();
    assert!(compiled.diagnostics.iter().all(|error| !text(error).contains("`rule c`")));
    assert!(compiled.explanations.iter().all(|found| !found.fixes.is_empty()));
}

#[test]
fn an_empty_rule_is_visible() {
    let rules = r#"pub rule a { b "a" "b" } rule b { "a", () }"#;
    report("ielr", rules, &["end `b → ()`", "`#[inline]` on `rule b`", "`#[parser(lr(2))]`"]);
    report("ll1", rules, &["FIRST/FOLLOW", "`#[parser(ll(2))]`"]);
}

#[test]
fn alternatives_that_begin_alike_under_ll() {
    let rules = r#"pub rule s { set, call } rule set { ID "=" ID } rule call { ID "(" ")" }"#;
    report(
        "ll1",
        rules,
        &["FIRST/FIRST", "`rule set` and `rule call`", "`#[parser(ielr)]`", "`#[parser(ll(2))]`"],
    );
}

#[test]
fn indirect_left_recursion_is_shown_whole() {
    let helps = |rules| {
        let error = Source::new("ll1", rules).compile().diagnostics.remove(0);
        assert!(error.message.ends_with("a → b → a"));
        error.helps.join("\n")
    };
    let simple = helps(r#"pub rule a { b "x", "y" } rule b { a }"#);
    assert!(simple.contains("`#[inline]` on `rule b`") && simple.contains("`#[parser(ielr)]`"));
    builds(&Source::new("ll1", r#"pub rule a { b "x", "y" } #[inline] rule b { a }"#));

    let ambiguous = helps(r#"pub rule a { b "x", "y" } rule b { a, "y" }"#);
    assert!(ambiguous.contains("`#[fork]` on the arms for `a → \"y\"` and `b → \"y\"`"));
}

#[test]
fn two_rules_with_many_common_arms_are_one_cause() {
    let rules = r#"pub rule s { a, b } rule a { "x", "y", "z" } rule b { "x", "y", "z" }"#;
    let mark = r#"`#[prefer(reduce)]` on the arms for `a → "x"`, `a → "y"` and `a → "z"`"#;
    report(
        "ielr",
        rules,
        &["reduce/reduce", "ambiguous", "4 more arms", mark, "the first reading"],
    );
}

#[test]
fn of_two_reductions_the_one_that_loses_nothing_is_preferred() {
    let rules = r#"pub rule s { a ";", b ";", b ";" "!" } rule a { ID } rule b { ID }"#;
    let phrases = ["`b → ID`\nthis picks the second", "`a → ID`", r#"such as `ID ";" "!"`"#];
    report("ielr", rules, &phrases);
}

/// Too many to rebuild for, so most are settled in the states that the grammar has.
#[test]
fn each_of_very_many_causes_gets_its_own_fix() {
    let mut rules =
        r#"pub rule lossy { "?" b, "!" b "else" "." } rule b { "if" b, "if" b "else" b, ID }"#
            .to_owned();
    for i in 0..60 {
        rules += &format!(r#"pub rule s{i} {{ "if" s{i}, "if" s{i} "else" s{i}, ID }}"#);
        rules += &format!(r#"pub rule e{i} {{ e{i} "o{i}" e{i}, ID }}"#);
    }
    let source = Source::new("lalr", &rules);
    let (compiled, mut all) = (source.compile(), Edit::default());
    assert!(text(&compiled.diagnostics[0]).contains(r#"such as `"!" "if" ID "else" "."`"#));
    for (index, found) in compiled.explanations.iter().enumerate() {
        let edit = found.fixes[0].edit.clone();
        assert_eq!(edit.forks(), index == 0);
        all.lines.extend(edit.lines);
        all.marks.extend(edit.marks);
    }
    assert_eq!((all.lines.len(), all.marks.len()), (60, 61));
    builds(&source.pasted(&compiled, &all));
}

#[test]
fn a_list_in_brackets_that_is_also_one_item_is_ambiguous() {
    let rules = r#"pub rule with { "with" "(" item ++? "," ")" ":", "with" item ++ "," ":" }
        rule item { e ("as" ID)? }
        rule e { ID, "(" named ")", "(" named "," ")" }
        rule named { e, ID ":=" e }"#;
    report("ielr", rules, &["the grammar is ambiguous", "#[fork]"]);
}
