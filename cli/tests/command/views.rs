//! `sets`, `states`, `table` and `transform`.

use crate::support::{Ran, Scratch, assert_has, check, run, sample};

#[test]
fn sets_are_the_textbooks() {
    let expected = "\
rule  nullable  FIRST  FOLLOW
E     no        int (  $ )
X     yes       + ε    $ )
T     no        int (  $ + )
Y     yes       * ε    $ + )

production  PREDICT
E → T X     int (
X → + E     +
X → ε       $ )
T → int Y   int
T → ( E )   (
Y → * T     *
Y → ε       $ + )
";
    assert_eq!(run(["sets", &sample("predictive.bnf")]).ok(), expected);
}

#[test]
fn states_have_items_lookaheads_and_moves() {
    let scratch = Scratch::new();
    let file = scratch.file("a.bnf", "S → C C; C → c C | d");
    for (algorithm, states, item) in [("lalr", 7, "C → d • [$ c d]"), ("lr1", 10, "C → d • [c d]")]
    {
        let out = run(["states", &file, "--algorithm", algorithm]).ok();
        assert_eq!(out.lines().filter(|line| line.starts_with("state ")).count(), states);
        assert_has(&out, &["S' → • S [$]", item, "on $ accept", "reduce C → d"]);
    }
    assert_has(
        &run(["states", &sample("statements.bnf")]).ok(),
        &["or reduce stmt → if expr then stmt (conflict)"],
    );
    let calc = run(["states", &sample("parsers.rs"), "--parser", "Calc"]).ok();
    assert_has(&calc, &[r#"settled: shifting "*" wins over expr → expr "+" expr"#]);
}

#[test]
#[cfg_attr(not(has_graphviz), ignore = "needs Graphviz")]
fn graphviz_reads_the_states() {
    let (scratch, file) = (Scratch::new(), sample("features.y"));
    let graph = scratch.file("states.dot", run(["states", &file, "--format", "dot"]).ok());
    let drawn =
        Ran::from(std::process::Command::new("dot").args(["-Tsvg", &graph]).output().unwrap()).ok();
    assert_eq!(drawn.matches(r#"class="node""#).count(), check(&file, &[])["states"]);
    assert_has(&drawn, &[r"&#39;\n&#39;", "&#39;&quot;&#39;"]);
}

#[test]
fn the_lr_table_is_the_textbooks() {
    let scratch = Scratch::new();
    let expected = "\
(1)  S → C C
(2)  C → c C
(3)  C → d

state  │  c   d   $    │  S  C
0      │  s1  s2       │  3  4
1      │  s1  s2       │     5
2      │  r3  r3  r3   │
3      │          acc  │
4      │  s1  s2       │     6
5      │  r2  r2  r2   │
6      │          r1   │
";
    assert_eq!(run(["table", &scratch.file("a.bnf", "S → C C; C → c C | d")]).ok(), expected);
}

#[test]
fn the_ll_table_shows_its_conflicts() {
    let table = |name| run(["table", &sample(name), "--algorithm", "ll1"]).ok();
    assert!(table("predictive.bnf").ends_with("Y     │  7          7  6  7\n"));
    assert_has(&table("expression.bnf"), &["E │ 1/2 1/2"]);
}

#[test]
fn a_wide_table_is_a_list() {
    let scratch = Scratch::new();
    let tokens: Vec<String> = (0..50).map(|number| format!("t{number}")).collect();
    let table = run(["table", &scratch.file("a.bnf", format!("S -> {}", tokens.join(" | ")))]).ok();
    assert_has(&table, &["state 0\n t0 s1\n", "state 50\n $ r50\n"]);
}

#[test]
fn transforming_prints_the_textbooks_result() {
    let expected = "\
E -> T E'
E' -> + T E' | ε
T -> F T'
T' -> * F T' | ε
F -> ( E ) | id
";
    let file = sample("expression.bnf");
    assert_eq!(run(["transform", &file, "--to", "no-left-recursion,left-factored"]).ok(), expected);
    let moves = run(["transform", &file, "--to", "pushdown"]).ok();
    assert_eq!((moves.matches("expand").count(), moves.matches("match").count()), (6, 5));
    assert_has(&moves, &["δ(q, ε, E) ∋ (q, E + T)", "δ(q, id, id) ∋ (q, ε)"]);
    run(["transform", &file, "--to", "pushdown,chomsky"]).fails(2, &["last step"]);
}

#[test]
fn every_result_reads_back_as_itself() {
    let scratch = Scratch::new();
    let angled = scratch.file("angled.bnf", "<a b> ::= <a b> + { x ';' } | + | ε");
    let (bison, rust) = (sample("features.y"), sample("parsers.rs"));
    for file in [&[&*angled][..], &[&bison], &[&rust, "--parser", "Definitions"]] {
        for step in
            ["no-left-recursion", "left-factored", "no-empty", "no-unit", "chomsky", "greibach"]
        {
            let steps = format!("{step},no-useless");
            let written = run(["transform", "--to", &steps].iter().chain(file)).ok();
            let again = run(["transform", &scratch.file("a.bnf", &written), "--to", "no-useless"]);
            assert_eq!(again.ok(), written, "{step} of {file:?}");
        }
    }
}

#[test]
fn tokens_that_differ_only_in_quotes_stay_apart() {
    let scratch = Scratch::new();
    let file = scratch.file("a.y", "%token x\n%%\ns: x 'x' \"x\"");
    assert_eq!(run(["transform", &file, "--to", "no-unit"]).ok(), "s -> x \"x_2\" \"x_3\"\n");
}

#[test]
fn an_inline_rule_is_shown_only_where_it_was_expanded() {
    let scratch = Scratch::new();
    let text = r#"grammar! { struct P; pub rule s { "a" gone } #[inline] rule gone { "b", "c" } }"#;
    let file = scratch.file("a.rs", text);
    for command in [&["sets"][..], &["table"], &["transform", "--to", "no-unit"]] {
        let out = run(command.iter().chain(&[&*file])).ok();
        assert!(out.contains(r#""a" "c""#) && !out.contains("gone"), "{out}");
    }
}

#[test]
fn growth_past_the_limit_is_refused() {
    let scratch = Scratch::new();
    let names: Vec<String> = (0..40).map(|number| format!("A{number}")).collect();
    let optional: String = names.iter().map(|name| format!("\n{name} -> x | ε")).collect();
    let file = scratch.file("a.bnf", format!("S -> {}{optional}", names.join(" ")));
    run(["transform", &file, "--to", "no-empty"]).fails(1, &["limit of 2000000 symbols at `S`"]);
}
