//! Each subcommand on a grammar with gaps, an implied token, `!X`, flags and `any<NAME>`.

use crate::support::{Ran, Scratch, assert_has, check, run, sample};

fn on_script(command: &str, options: &[&str]) -> Ran {
    run([command, &sample("script.rs")].iter().chain(options))
}

#[test]
fn a_token_counts_once_whatever_its_gaps() {
    let object = check(&sample("script.rs"), &[]);
    assert_eq!(object["ok"], true);
    assert_eq!(object["terminals"], 16);
}

#[test]
fn the_views_show_restrictions_where_they_are_written() {
    let production = r#"statement → "if" ID statement !"else""#;
    assert_has(&on_script("sets", &[]).ok(), &[production, "expr<+NO_IN>"]);
    assert_has(&on_script("table", &[]).ok(), &[production, r##"#[joined] "[""##]);
    let items = [
        r#"statement → "if" ID statement • !"else""#,
        r#"expr → expr • #[same_line] "++""#,
        r#"expr → expr #[same_line] "++" •"#,
    ];
    assert_has(&on_script("states", &[]).ok(), &items);
    assert_has(&on_script("states", &["--format", "dot"]).ok(), &[r#"• !\"else\""#]);
}

#[test]
fn a_trace_follows_gaps_and_implied_tokens() {
    let shown = on_script("parse", &["return\nasync[b] ++\nfor a.if in b;", "--trace"]).ok();
    let steps = [
        r#"reduce statement → "return" AUTO"#,
        r#"reduce expr → expr #[joined] "[" expr "]""#,
        r#"reduce any<ID> → "if""#,
        "accept",
    ];
    assert_has(&shown, &steps);
    let (_, tree) = shown.split_once("\n\n").unwrap();
    assert_has(tree, &["AUTO (implied)", "── target\n"]);
    assert!(!shown.contains("expr'") && !tree.contains("NO_IN"), "{shown}");
}

#[test]
fn a_wrong_gap_ends_a_trace() {
    let ran = on_script("parse", &["a\n++", "--trace"]);
    assert_has(&ran.out, &["++ $ error"]);
    ran.fails(1, &["same line"]);
}

#[test]
fn a_rule_that_is_only_used_with_flags_is_named_with_them() {
    on_script("parse", &["a", "--start", "target"]).fails(2, &[r#"--start "target<+NO_IN>""#]);
    assert_has(&on_script("parse", &["a", "--start", "target<+NO_IN>"]).ok(), &[r#"ID "a""#]);
    on_script("parse", &["a in b", "--start", "target<+NO_IN>"]).fails(1, &["unexpected `in`"]);
}

#[test]
fn transform_takes_flags_and_refuses_restrictions() {
    on_script("transform", &["--to", "no-unit"]).fails(1, &["cannot be transformed"]);
    let scratch = Scratch::new();
    let text =
        r#"grammar! { struct P; flag A; pub rule p { e e<+A> } rule e { "x", #[when(A)] "y" } }"#;
    let result = run(["transform", &scratch.file("flags.rs", text), "--to", "no-unit"]).ok();
    let result = scratch.file("flags.bnf", result);
    run(["parse", &result, "x y"]).ok();
    run(["parse", &result, "y x"]).fails(1, &["unexpected"]);
}

#[test]
fn diagrams_show_what_is_written() {
    let page = on_script("report", &[]).ok();
    let card = |name: &str| {
        let heading = format!("<h3>{name}</h3>");
        page.split("<article").find(|card| card.contains(&heading)).unwrap()
    };
    assert_has(card("statement"), &["not followed by", "#[same_line]", "+NO_IN"]);
    assert_eq!(card("statement").matches("not followed by").count(), 2);
    assert_has(card("expr"), &["#[when(not(NO_IN))]", "#[joined]", "-NO_IN", "any&lt;ID&gt;"]);
    assert!(!page.contains("<h3>expr&lt;") && !page.contains("<h3>expr'"));

    // A link to a copy or to a combination of flags leads to the diagram of its rule.
    let data = page.split_once(r#"type="application/json">"#).unwrap().1;
    let data: serde_json::Value =
        serde_json::from_str(data.split_once("</script>").unwrap().0).unwrap();
    let rules = &data["names"].as_array().unwrap()[data["tokens"].as_u64().unwrap() as usize..];
    for name in ["expr<+NO_IN>", "expr'"] {
        let number = rules.iter().position(|rule| rule == name).unwrap();
        assert_has(card("expr"), &[&format!(r#"id="rule-{number}""#)]);
    }
}

#[test]
fn an_ambiguous_fork_is_shown_with_its_gaps() {
    let text = r#"grammar! { #[parser(glr)] struct P; pub rule e { e #[joined] "-" e, "x" } }"#;
    let scratch = Scratch::new();
    let shown = run(["check", &scratch.file("forks.rs", text)]).ok();
    assert_has(
        &shown,
        &[r#"fork on `"-"`: ambiguous"#, r#""x" #[joined] "-" "x" • #[joined] "-" "x""#],
    );
}

#[test]
fn a_barred_token_predicts_nothing() {
    let scratch = Scratch::new();
    let rules = r#"pub rule s { !"a" x "c", "a" } rule x { "a", "b" }"#;
    let file = scratch.file("g.rs", format!("grammar! {{ struct P; {rules} }}"));
    assert_has(&run(["check", &file]).ok(), &["LL(1) yes"]);
}
