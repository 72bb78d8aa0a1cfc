//! Grammars that are very long, or whose automata or sentences grow exponentially.

use crate::{build, examples, text};
use sentential_core::analysis::Analysis;
use sentential_core::explain::{Evidence, MAX_FULL_REPORTS, MAX_REPORTS};
use sentential_core::grammar::Grammar;
use sentential_core::ll;
use sentential_core::lr::{Construction, RunError, Table};
use sentential_core::machine::options::Algorithm;
use sentential_tests::notation::{self, tokens};

/// `head`, and then `link(i, i + 1)` for each `i` below `length`.
fn chain(head: &str, length: usize, link: impl Fn(usize, usize) -> String) -> Grammar {
    let links: Vec<String> = (0..length).map(|index| link(index, index + 1)).collect();
    notation::grammar(&format!("{head}; {}", links.join("; ")))
}

#[test]
fn a_long_chain_of_rules_overflows_no_stack() {
    let grammar =
        chain("S -> R0 x | y x; R20000 -> y", 20_000, |i, next| format!("R{i} -> R{next}"));
    let (outcome, errors) = build(&grammar, Algorithm::Ielr);
    assert_eq!(outcome.explanations.len(), 1);
    assert!(text(&errors[0]).lines().count() < 50);
}

#[test]
fn a_shortest_sentence_may_be_astronomically_long() {
    let grammar =
        chain("S -> S S | R0; R100 -> x", 100, |i, next| format!("R{i} -> R{next} R{next}"));
    let (analysis, start) = (Analysis::new(&grammar), grammar.starts()[0]);
    assert_eq!(
        (analysis.shortest_length(start), analysis.shortest(start)),
        (Some(usize::MAX), None)
    );
    assert_eq!(build(&grammar, Algorithm::Ielr).0.explanations.len(), 1);
}

#[test]
fn an_astronomical_empty_derivation_stops_a_run() {
    let grammar = chain("S -> R0 x; R60 -> ε", 60, |i, next| format!("R{i} -> R{next} R{next}"));
    let (start, input) = (grammar.starts()[0], tokens(&grammar, "x"));
    let endless = Err(RunError::Endless { position: 0 });
    assert_eq!(Table::new(&grammar, Construction::Lalr).unwrap().run(start, &input), endless);
    assert_eq!(ll::Table::new(&grammar).run(start, &input), endless);
}

#[test]
fn a_long_right_recursive_input_is_no_loop() {
    let grammar = notation::grammar("S -> x S N | ε; N -> ε");
    let (start, input) = (grammar.starts()[0], tokens(&grammar, "x").repeat(600_000));
    let steps = Ok(2 * input.len() + 1);
    assert_eq!(
        Table::new(&grammar, Construction::Lalr).unwrap().run(start, &input).map(|run| run.len()),
        steps
    );
    assert_eq!(ll::Table::new(&grammar).run(start, &input).map(|run| run.len()), steps);
}

/// Ukkonen's family, whose LR(0) automaton has a state for each subset of the rules.
#[test]
fn an_exponential_automaton_is_refused() {
    let grammar = chain("start S", 24, |i, _| {
        let others = (0..24).filter(|&j| j != i).map(|j| format!("a{j} A{i} | "));
        format!("S -> A{i}; A{i} -> {} b{i}", others.collect::<String>())
    });
    let (outcome, errors) = build(&grammar, Algorithm::Lalr);
    assert!(outcome.machine.is_none() && errors[0].message.contains("passes the limit"));
}

#[test]
fn stacked_operator_levels_hide_no_ambiguity_and_make_one_report() {
    let head = "E -> E ? E | A0; A15 -> n | ( E ) | { B0 }; B15 -> n | ( E )";
    let grammar = chain(head, 15, |i, next| {
        format!("A{i} -> A{i} o{i} A{next} | A{next}; B{i} -> B{i} o{i} B{next} | B{next}")
    });
    let explanations = build(&grammar, Algorithm::Ielr).0.explanations;
    assert_eq!(explanations.len(), 1);
    assert_eq!(explanations[0].derivations[0].derivation.example(&grammar), "E ? E • ? E");
}

#[test]
fn causes_past_the_budgets_still_get_examples_and_fixes() {
    let count = MAX_REPORTS + 20;
    // Palindromes are not ambiguous, so each search runs until it is stopped.
    let grammar =
        chain("start S", count, |i, _| format!("S -> k{i} P{i}; P{i} -> a P{i} a | b P{i} b | ε"));
    let (outcome, errors) = build(&grammar, Algorithm::Lalr);
    assert_eq!((outcome.explanations.len(), errors.len()), (count, MAX_REPORTS));
    assert!(text(&errors[MAX_FULL_REPORTS - 1]).contains("220 causes of conflict, of which 200"));
    assert_eq!(errors.iter().position(|error| error.summary.is_some()), Some(MAX_FULL_REPORTS));
    assert!(outcome.explanations.iter().all(|found| found.fixes[0].edit.forks()));
    assert!(errors.iter().any(|error| text(error).contains("some fixes were not tried")));
    assert!(outcome.explanations.iter().all(|found| found.evidence == Evidence::SharedPrefix));
    examples::assert_valid(&grammar, Algorithm::Lalr, &outcome.explanations[count - 1]);
}

/// With so many causes, the search for one input with two readings is cut short at once.
#[test]
fn two_examples_that_are_one_input_are_called_ambiguous() {
    let grammar =
        chain("start S", 40, |i, next| format!("S -> k{i} P; C{i} -> C{next} | C{next} o{i}"));
    let grammar = notation::grammar(&format!(
        "{}; C40 -> z; P -> A t C0 | B t D; A -> a; B -> a; D -> z",
        notation::write(&grammar)
    ));
    let explanations = build(&grammar, Algorithm::Lalr).0.explanations;
    assert_eq!(explanations[0].evidence, Evidence::Ambiguous);
    examples::assert_valid(&grammar, Algorithm::Lalr, &explanations[0]);
}

fn errors_of(items: &str) -> Vec<String> {
    let resolved =
        sentential_core::front::resolve::read(format!("struct P; {items}").parse().unwrap());
    let compiled = sentential_core::compile::compile(&resolved.spec.unwrap(), resolved.diagnostics);
    compiled.diagnostics.into_iter().map(|error| error.message).collect()
}

fn arms(count: usize, arm: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| arm(index) + ",").collect()
}

/// Each grammar is ambiguous, so a parser that was built would add its conflicts.
#[test]
fn a_limit_that_can_be_counted_ends_the_work() {
    let literals = arms(40_000, |index| format!(r#""w{index}""#));
    assert_eq!(
        errors_of(&format!(r#"pub rule r {{ r r, {literals} }}"#)),
        ["the lexer has more than 30000 tokens, skips or modes"]
    );
    assert_eq!(
        errors_of(&format!("pub rule r {{ {} }}", arms(70_000, |_| r#""a""#.to_owned()))),
        ["this parser needs 70000 productions, and its tables hold at most 65533"]
    );
}

#[test]
fn sets_of_many_tokens_count_against_the_limit() {
    let tokens = arms(60_000, |index| format!("T{index} = {index}"));
    let rule = arms(60_000, |index| format!("T{index}"));
    let errors = errors_of(&format!("extern u32 {{ {tokens} }} pub rule r {{ {rule} }}"));
    assert_eq!(errors, ["the `ielr` automaton of this grammar passes the limit of 5000000 items"]);
}

#[test]
fn no_one_literal_is_blamed_for_the_size_of_many() {
    let phrases = arms(4_000, |index| format!(r#""{index} is one of many phrases""#));
    assert_eq!(
        errors_of(&format!("pub rule r {{ {phrases} }}")),
        ["the 4000 patterns of the lexer are too large in total"]
    );
}
