//! Choices that take more than one token.

use crate::harness::Parser;
use sentential_core::machine::Move;
use sentential_core::machine::options::Algorithm::{self, Ll, LrK};
use sentential_core::machine::quiet::machine_without_conflicts as machine;
use sentential_tests::notation;

fn accepts(grammar: &str, algorithm: Algorithm) -> bool {
    machine(&notation::grammar(grammar), algorithm).is_some()
}

#[test]
fn an_ll_machine_calls_a_rule_only_where_it_must_look_further() {
    let calls = |grammar: &str, k| {
        let states = machine(&notation::grammar(grammar), Ll(k)).unwrap().states;
        let moves = states.iter().flat_map(|state| &state.moves);
        moves.filter(|(step, _)| matches!(step, Move::Predict(_))).count()
    };
    assert_eq!(calls("E -> E + T | T; T -> T * F | F; F -> ( E ) | x", 1), 0);
    assert_eq!(calls("S -> A b | B c | C; A -> a; B -> a; C -> c", 2), 2);
}

#[test]
fn each_grammar_needs_exactly_its_k() {
    for k in 2..=4 {
        let padding = "a ".repeat(k - 1);
        let grammar = format!("S -> A {padding} b | B {padding} c; A -> ε; B -> ε");
        for tried in 2..=4 {
            assert_eq!(accepts(&grammar, LrK(tried)), tried >= k, "{grammar}");
            assert_eq!(accepts(&grammar, Ll(tried)), tried >= k, "{grammar}");
        }
    }
}

#[test]
fn the_stack_decides_where_follow_sets_do_not() {
    // After `a` the tokens `b a` mean `A -> b`, and after `b` they mean `A -> ε`.
    let near = "S -> a A a a | b A b a; A -> b | ε";
    let far = "S -> a X a a | b X b a; X -> c X | d A; A -> b | ε";
    for (text, inputs) in [(near, ["a b a a", "b b a"]), (far, ["a c c d b a a", "b c c d b a"])] {
        let grammar = notation::grammar(text);
        for algorithm in [Ll(2), LrK(2)] {
            let parser = Parser::new(&grammar, &machine(&grammar, algorithm).unwrap(), 2, None);
            for input in inputs {
                assert!(parser.parse(&notation::tokens(&grammar, input)).is_ok(), "{input}");
            }
        }
    }
}

#[test]
fn no_k_settles_ambiguity_or_unbounded_lookahead() {
    for grammar in [
        "E -> E + E | n",
        "S -> A L b | B L c; A -> x; B -> x; L -> a L | ε",
        "S -> A S b | c; A -> ε",
    ] {
        assert!(!accepts(grammar, LrK(4)) && !accepts(grammar, Ll(4)), "{grammar}");
    }
}
