//! Cases with known answers.

use crate::{all_inputs, forms, recognisers};
use sentential_core::grammar::Grammar;
use sentential_core::ll;
use sentential_core::transform::{self, Pushdown};
use sentential_tests::earley::Earley;
use sentential_tests::{notation, textbook};

fn spelled(grammar: &Grammar) -> Vec<String> {
    grammar.productions().map(|id| notation::spell_production(grammar, id)).collect()
}

fn assert_same_sentences(original: &Grammar, result: &Grammar, length: usize) {
    let (old, new) = (Earley::new(original), Earley::new(result));
    let mut sentences = 0;
    for input in all_inputs(original, length) {
        let is_sentence = old.accepts(original.starts()[0], &input);
        assert_eq!(new.accepts(result.starts()[0], &input), is_sentence, "{input:?}");
        sentences += usize::from(is_sentence);
    }
    assert!(sentences > 5);
}

#[test]
fn the_expression_grammar_loses_its_left_recursion() {
    let result = transform::remove_left_recursion(&textbook::grammar(3)).unwrap();
    let rename = |line: String| line.replace("E'", "A").replace("T'", "B");
    let renamed: Vec<String> = spelled(&result).into_iter().map(rename).collect();
    assert_eq!(renamed, spelled(&textbook::grammar(15)));
}

#[test]
fn indirect_left_recursion_is_removed_with_its_empty_rule_in_place() {
    let grammar = notation::grammar("S -> A a | b; A -> A c | S d | ε");
    let expected = "S -> A a | b; A -> b d A' | A'; A' -> c A' | a d A' | ε";
    let result = transform::remove_left_recursion(&grammar).unwrap();
    assert_eq!(spelled(&result), spelled(&notation::grammar(expected)));
}

#[test]
fn factoring_the_dangling_else_leaves_its_conflict() {
    let result = transform::left_factor(&textbook::grammar(13)).unwrap();
    assert_eq!(spelled(&result), ["S -> i b t S S'", "S -> s", "S' -> ε", "S' -> e S"]);
    let table = ll::Table::new(&result);
    let conflicts =
        table.conflicts().iter().map(|found| (result.name(found.rule), result.name(found.token)));
    assert_eq!(conflicts.collect::<Vec<_>>(), [("S'", "e")]);
}

#[test]
fn the_chomsky_form_derives_what_the_original_does() {
    let grammar = notation::grammar("S -> a A B | B A; A -> B b B | a; B -> A S | b");
    let result = transform::chomsky(&grammar).unwrap();
    assert!(forms::is_chomsky(&result));
    assert_same_sentences(&grammar, &result, 8);
}

#[test]
fn the_greibach_form_derives_what_the_original_does() {
    let grammar = notation::grammar("S -> A B; A -> a A b | ε; B -> B b | ε");
    let result = transform::greibach(&grammar).unwrap();
    assert!(forms::is_greibach(&result));
    assert_same_sentences(&grammar, &result, 8);
}

#[test]
fn the_pushdown_automaton_has_six_expansions_and_five_matches() {
    let grammar = textbook::grammar(3);
    let automaton = Pushdown::new(&grammar);
    let matches = automaton.transitions.iter().filter(|step| step.read.is_some()).count();
    assert_eq!((automaton.transitions.len() - matches, matches), (6, 5));
    let accepts = |text| {
        recognisers::accepts(&automaton, automaton.starts[0], &notation::tokens(&grammar, text))
    };
    assert!(accepts("id + id") && !accepts("id +"));
}

#[test]
fn exponential_growth_is_refused_and_names_the_rule() {
    let names: Vec<String> = (0..40).map(|n| format!("A{n}")).collect();
    let optional: String = names.iter().map(|name| format!("; {name} -> x | ε")).collect();
    let grammar = notation::grammar(&format!("S -> {}{optional}", names.join(" ")));
    assert_eq!(transform::remove_empty(&grammar).unwrap_err().rule, "S");
    assert!(forms::is_chomsky(&transform::chomsky(&grammar).unwrap()));

    let doubling: String = (1..40).map(|n| format!("; A{n} -> A{0} a | A{0} b", n - 1)).collect();
    let grammar = notation::grammar(&format!("A0 -> A39 a | b{doubling}"));
    assert!(transform::remove_left_recursion(&grammar).is_err());
}
