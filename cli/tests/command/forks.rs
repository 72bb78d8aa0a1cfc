//! The forks that `check` and `report` list, and what they claim of each.

use crate::support::{Scratch, assert_has, check, run, sample};
use serde_json::{Value, json};

/// The fork is on the label before an operator, and the label has no precedence.
const LABELLED: &str = r#"grammar! { #[parser(glr)] struct P; skip " ";
    token WORD = r"[a-z]"; token DIGIT = r"[0-9]"; left "-";
    pub rule list { entry+ }
    rule entry { WORD ":" sum }
    rule sum { sum label? "-" sum, DIGIT }
    rule label { WORD "@" }
}"#;

fn grammar(options: &str, items: &str) -> String {
    format!("grammar! {{ #[parser({options})] struct P; skip \" \"; {items} }}")
}

/// The causes of forks in a grammar that must have no errors.
fn forks(text: &str) -> Vec<Value> {
    let object = check(&Scratch::new().file("a.rs", text), &[]);
    assert_eq!(object["ok"], true, "{object:#}");
    object["forks"].as_array().unwrap().clone()
}

#[test]
fn an_ambiguity_that_precedence_misses_is_listed_first() {
    let scratch = Scratch::new();
    let file = scratch.file("a.rs", LABELLED);
    let ran = run(["check", &file]);
    assert_eq!(ran.err, "");
    let expected = r#"forks: 2 causes, 1 found ambiguous

line 5: fork on `WORD`: ambiguous
  WORD ":" DIGIT "-" DIGIT • WORD "@" "-" DIGIT
  1. end `sum → sum "-" sum` (reduce)
  2. begin `label → WORD "@"` (shift)
  the second reading wins, since reading on beats ending an arm

line 4: fork on `WORD`: no ambiguity found
  1. end `entry → WORD ":" sum` (reduce)
     WORD ":" sum • WORD ":" sum
  2. begin `label → WORD "@"` (shift)
     WORD ":" sum • WORD "@" "-" sum
"#;
    let out = ran.ok();
    assert!(out.contains("no conflicts, 3 forks\n") && out.ends_with(expected), "{out}");

    let causes = forks(LABELLED);
    let places = causes.iter().map(|cause| cause["places"].as_array().unwrap().len());
    assert_eq!(places.collect::<Vec<_>>(), [2, 1]);
    assert_eq!(causes[0]["span"]["line"], 5);
    assert_eq!(causes[0]["readings"][1]["action"], "shift");
    assert_eq!(causes[0]["ambiguity"]["start"], "list");
    assert_eq!(causes[0]["ambiguity"]["reason"], "reading on");
}

#[test]
fn a_marked_fork_that_later_tokens_decide_is_no_ambiguity() {
    let rules = r#"pub rule s { a "x"* "1", b "x"* "2" }
        rule a { #[fork] "n" } rule b { #[fork] "n" }"#;
    let scratch = Scratch::new();
    let out = run(["check", &scratch.file("a.rs", grammar("ielr", rules))]).ok();
    assert_has(&out, &["no conflicts, 1 fork\n", "forks: 1 cause, no ambiguity found"]);
    assert!(!out.contains("ambiguous") && !out.contains("wins"), "{out}");
}

#[test]
fn the_winner_is_the_reading_that_the_parser_takes() {
    let scratch = Scratch::new();
    for (rules, winner, reason) in [
        (r#"rule one { "n" } rule two { "n" }"#, "one", "earlier arm"),
        (r#"rule two { "n" } rule one { "n" }"#, "two", "earlier arm"),
        (r#"rule one { "n" } rule two { #[weight(1)] "n" }"#, "two", "weight"),
        (r#"rule one { #[weight(-1)] "n" } rule two { "n" }"#, "two", "weight"),
        (r#"rule one { "n" no } rule two { "n" } rule no { #[weight(-1)] () }"#, "two", "weight"),
        // The productions of a template come last, wherever it is written.
        (r#"rule one<T> { T } rule two { "n" }"#, "one", "earlier arm"),
    ] {
        let one = if rules.contains("<T>") { r#"one<"n">"# } else { "one" };
        let text = grammar("glr", &format!("pub rule s {{ {one}, two }} {rules}"));
        let cause = &forks(&text)[0];
        assert_eq!(cause["ambiguity"]["reason"], reason, "{rules}");
        let reading = &cause["readings"][cause["ambiguity"]["winner"].as_u64().unwrap() as usize];
        assert!(reading["production"].as_str().unwrap().starts_with(winner), "{cause:#}");
        assert_has(&run(["parse", &scratch.file("a.rs", text), "n"]).ok(), &[winner]);
    }
}

#[test]
fn a_reading_that_the_parser_never_takes_makes_no_ambiguity() {
    let rules = |preference: &str| {
        format!(
            r#"pub rule s {{ a "x" tail "y", b "x" "y" }} rule a {{ "n" }} rule b {{ "n" }}
            rule tail {{ {preference} (), "y" "z" }}"#
        )
    };
    let is_about_a = |cause: &&Value| cause["readings"][0]["production"] == r#"a → "n""#;
    let open = forks(&grammar("glr", &rules("")));
    let input = &open.iter().find(is_about_a).unwrap()["ambiguity"]["input"];
    assert_eq!(*input, json!([r#""n""#, r#""x""#, r#""y""#]));

    let scratch = Scratch::new();
    let file = scratch.file("a.rs", grammar("glr", &rules("#[prefer(shift)]")));
    assert_has(
        &run(["check", &file]).ok(),
        &["forks: 1 cause, no ambiguity found", "the rules allow both readings"],
    );
}

#[test]
fn an_ambiguity_is_found_on_any_token_and_between_any_two_arms() {
    let arms = r#"rule a { "n" } rule b { "n" }"#;
    for rules in [
        r#"pub rule s { a "x" "1", b "x" "2", a "y", b "y" }"#,
        r#"pub rule s { c "y" "1", a "y", b "y" } rule c { "n" }"#,
    ] {
        let causes = forks(&grammar("glr", &format!("{rules} {arms}")));
        assert_eq!(causes[0]["ambiguity"]["input"], json!([r#""n""#, r#""y""#]), "{rules}");
    }
}

#[test]
fn an_ambiguous_input_has_no_error_token() {
    let rules = r#"pub rule s { head e } rule head { error, "a" "b" } rule e { e "+" e, "n" }"#;
    let input = &forks(&grammar("glr", rules))[0]["ambiguity"]["input"];
    assert_eq!(input[0], r#""a""#);
}

#[test]
fn the_instances_of_a_template_are_one_cause() {
    let rules = r#"pub rule s { e<"a">, e<"b"> } rule e<T> { e<T> "+" e<T>, T }"#;
    let causes = forks(&grammar("glr", rules));
    assert_eq!(causes.len(), 1);
    assert_eq!(causes[0]["places"].as_array().unwrap().len(), 2);
}

#[test]
fn a_grammar_without_forks_gets_no_list() {
    let file = sample("expression.bnf");
    for command in ["check", "report"] {
        let out = run([command, &file, "--algorithm", "glr"]).ok();
        assert!(!out.to_lowercase().contains("fork"), "{command}");
    }
    assert_eq!(check(&file, &[])["forks"], json!([]));
    assert_eq!(check(&sample("statements.bnf"), &[])["forks"], Value::Null);
}

#[test]
fn the_report_draws_each_cause_and_keeps_its_text_as_text() {
    let scratch = Scratch::new();
    let page = run(["report", &scratch.file("a.rs", LABELLED)]).ok();
    assert_eq!(page.matches("<figure>").count(), 4);
    assert_has(
        &page,
        &[r##"<a href="#forks">"##, "2 causes, 1 found ambiguous", "the second reading wins"],
    );

    let file = scratch.file("a.bnf", "<img> -> <img> '`<img src=x>' <img> | n");
    let page = run(["report", &file, "--algorithm", "glr"]).ok();
    assert_has(&page, &["n • '`&lt;img src=x&gt;' n</code> has both"]);
    assert!(!page.contains("<img"));
}
