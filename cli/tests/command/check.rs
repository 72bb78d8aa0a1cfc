//! Diagnostics, classes, counts and exit statuses.

use crate::support::{Scratch, assert_has, check, counts, real_grammar, run, sample};
use serde_json::json;
use std::collections::HashMap;

#[test]
fn a_clean_grammar_gets_its_sizes_and_classes() {
    let ran = run(["check", &sample("expression.bnf")]);
    assert_eq!(ran.err, "");
    let expected = "\
expression: 5 tokens, 3 rules, 6 productions
ielr: 12 states, no conflicts
classes: LL(1) no, LR(0) no, SLR(1) yes, LALR(1) yes, LR(1) yes
";
    assert_eq!(ran.ok(), expected);
}

#[test]
fn the_algorithm_can_be_overridden() {
    let file = sample("expression.bnf");
    for (name, expected) in
        [("lr0", [12, 2, 0]), ("slr", [12, 0, 0]), ("LR(1)", [22, 0, 0]), ("lr(2)", [12, 0, 0])]
    {
        assert_eq!(counts(&check(&file, &["--algorithm", name])), expected, "{name}");
    }
    assert_eq!(check(&file, &["--algorithm", "ll1"])["ok"], true);
    run(["check", &file, "--algorithm", "lr(9)"]).fails(2, &["k up to 4"]);

    let scratch = Scratch::new();
    let file = scratch.file("two.bnf", "A → B a b; B → a | ε");
    for (name, conflicts) in [("ll1", 1), ("ielr", 1), ("ll(2)", 0), ("lr(2)", 0)] {
        let object = check(&file, &["--algorithm", name]);
        assert_eq!(object["conflicts"].as_array().unwrap().len(), conflicts, "{name}");
        assert_eq!(object["ok"], conflicts == 0);
    }
}

#[test]
fn a_conflict_is_a_fault_with_an_excerpt_and_an_object() {
    let file = sample("statements.bnf");
    run(["check", &file])
        .fails(1, &["shift/reduce", "statements.bnf:2:9", "3 | | if expr then stmt else stmt"]);
    let object = check(&file, &[]);
    assert_eq!(counts(&object)[1..], [1, 0]);
    assert_eq!(object["conflicts"][0]["token"], "else");
    assert_eq!(object["conflicts"][0]["productions"], json!(["stmt → if expr then stmt"]));
    assert_eq!(
        object["diagnostics"][0]["span"],
        json!({"line": 2, "column": 9, "end_line": 2, "end_column": 26})
    );
}

#[test]
fn json_is_one_object_with_the_same_keys_whatever_goes_wrong() {
    let scratch = Scratch::new();
    let keys = |object: &serde_json::Value| {
        object.as_object().unwrap().keys().cloned().collect::<Vec<_>>()
    };
    let expected = keys(&check(&sample("expression.bnf"), &[]));
    for object in [
        check(&scratch.path("missing.y"), &[]),
        check(&scratch.file("broken.y", "%%\na: {"), &[]),
        check(&scratch.file("cycle.bnf", "A -> A | a"), &[]),
        check(&sample("parsers.rs"), &[]),
        check(&sample("expression.bnf"), &["--no-such-option"]),
    ] {
        assert_eq!(keys(&object), expected);
        assert_eq!(object["diagnostics"][0]["severity"], "error");
    }
}

#[test]
fn a_rust_file_names_its_parsers() {
    let file = sample("parsers.rs");
    run(["check", &file]).fails(2, &["3 grammars", "Calc, Definitions, External"]);
    run(["check", &file, "--parser", "Text"]).fails(2, &["no parser called `Text`"]);
    assert_has(
        &run(["check", &file, "--parser", "Calc"]).ok(),
        &["lalr:", "classes without precedence"],
    );
    assert_eq!(check(&file, &["--parser", "Definitions"])["algorithm"], "lr(2)");

    let scratch = Scratch::new();
    let twins =
        scratch.file("twins.rs", "grammar! { struct P; } grammar! { struct P; pub rule a { () } }");
    run(["check", &twins, "--parser", "P"]).fails(2, &["P#1, P#2"]);
    run(["check", &twins, "--parser", "P#2"]).ok();
}

#[test]
fn faults_in_a_rust_file_are_at_their_tokens() {
    let scratch = Scratch::new();
    let deep = format!("grammar! {{ {} {} }}", "(".repeat(100_000), ")".repeat(100_000));
    for (text, status, phrases) in [
        ("/* é */ grammar! { struct P; pub rule a { nope } }", 1, &["nope", "a.rs:1:43"][..]),
        ("#!/bin/sh it's\ngrammar! { struct P; pub rule a { r\"(\" } }", 1, &["a.rs:2:35"]),
        ("\ngrammar! {}", 1, &["a.rs:2:1"]),
        ("grammar! { struct P; \"", 1, &["not made of Rust tokens"]),
        ("fn main() {}", 2, &["no `grammar!` call"]),
        (&deep, 1, &["nested more than 512 deep"]),
    ] {
        run(["check", &scratch.file("a.rs", text)]).fails(status, phrases);
    }
}

#[test]
fn the_messages_are_those_that_the_compiler_shows() {
    let areas =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../ui-tests/cases")).unwrap();
    let mut compared = 0;
    for case in areas.flat_map(|area| std::fs::read_dir(area.unwrap().path())).flatten() {
        let path = case.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "stderr") {
            continue;
        }
        let shown = std::fs::read_to_string(&path).unwrap();
        let object = check(&path.with_extension("rs").display().to_string(), &[]);
        // Without a span it is the request to pick one of several grammars.
        for found in object["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|found| !found["span"].is_null())
            .filter(|found| !found["message"].as_str().unwrap().starts_with("only the compiler"))
        {
            let line = format!(".rs:{}:", found["span"]["line"]);
            assert!(
                shown.contains(found["message"].as_str().unwrap()) && shown.contains(&line),
                "{found:#}"
            );
            compared += 1;
        }
    }
    assert!(compared > 50);
}

/// Compares `check` with the columns of Bison's results that begin with `prefix`.
fn reproduce(algorithm: &str, prefix: &str) {
    let table = std::fs::read_to_string(real_grammar("expected.tsv")).unwrap();
    let mut lines = table.lines().map(|line| line.split('\t'));
    let header = lines.next().unwrap();
    let mut compared = 0;
    for row in lines.map(|line| header.clone().zip(line).collect::<HashMap<_, _>>()) {
        let expected =
            ["states", "sr", "rr"].map(|column| row[&*format!("{prefix}_{column}")].parse::<u64>());
        let [Ok(states), Ok(shift_reduce), Ok(reduce_reduce)] = expected else { continue };
        let object =
            check(&real_grammar(&format!("{}.y", row["name"])), &["--algorithm", algorithm]);
        assert_eq!(counts(&object), [states - 1, shift_reduce, reduce_reduce], "{}", row["name"]);
        assert_eq!(object["ok"], shift_reduce + reduce_reduce == 0);
        for size in ["terminals", "nonterminals", "rules"] {
            assert_eq!(object[size].to_string(), row[size], "{size} of {}", row["name"]);
        }
        compared += 1;
    }
    assert!(compared >= 8);
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SENTENTIAL_DATA")]
fn real_grammars_have_bisons_lalr_counts() {
    reproduce("lalr", "lalr");
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SENTENTIAL_DATA")]
fn real_grammars_have_bisons_ielr_counts() {
    reproduce("ielr", "ielr");
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SENTENTIAL_DATA")]
fn real_grammars_have_bisons_canonical_counts() {
    reproduce("lr1", "canonical");
}

#[test]
fn a_parser_too_large_for_the_tables_is_a_fault() {
    let scratch = Scratch::new();
    let file = scratch.file("long.bnf", format!("A → {}", "a ".repeat(65_534)));
    run(["check", &file]).fails(1, &["65534 symbols in one arm", "tables hold at most 65533"]);
}

#[test]
fn a_soft_token_that_hides_a_name_is_pointed_out() {
    let scratch = Scratch::new();
    let check = |name: &str, algorithm: &str| {
        let grammar = format!(
            r#"grammar! {{
                struct P; skip " "; token NAME = r"[a-z]+"; #[soft] token MATCH = "match";
                pub rule block {{ "{{" statement* "}}" }}
                rule statement {{ {name} "=" NAME, "match" NAME ":" }}
            }}"#
        );
        run(["check", &scratch.file("soft.rs", grammar), "--algorithm", algorithm])
    };
    for algorithm in ["ielr", "ll1"] {
        let phrases = ["`MATCH` hides `NAME`", "`{ match`", "`=` is refused", "`(NAME | MATCH)`"];
        check("NAME", algorithm).fails(0, &phrases);
        assert_eq!(check("(NAME | MATCH)", algorithm).err, "");
    }
}
