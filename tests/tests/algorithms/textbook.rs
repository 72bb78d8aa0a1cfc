//! Classic grammars, whose answers are known.

use sentential_core::analysis::Analysis;
use sentential_core::grammar::{Grammar, ProductionId, RuleId, TokenSet};
use sentential_core::ll;
use sentential_core::lr::{Action, Classes, Construction, RunError, Table};
use sentential_tests::earley::Earley;
use sentential_tests::notation::{self, spell_production, tokens};
use sentential_tests::textbook::{CLASSICS, grammar};

#[test]
fn classes_and_state_counts() {
    for classic in &CLASSICS {
        let grammar = notation::grammar(classic.text);
        let table = |construction| Table::new(&grammar, construction).unwrap();
        let weakest =
            Construction::ALL.iter().copied().find(|&kind| table(kind).conflicts().is_empty());
        assert_eq!(weakest, classic.weakest, "{}", classic.text);
        assert_eq!(Classes::of(&grammar).unwrap().ll1, classic.ll1, "{}", classic.text);
        let states = [Construction::Lr0, Construction::Lalr, Construction::Lr1]
            .map(|kind| table(kind).states().len());
        assert_eq!(
            states,
            [classic.lr0_states, classic.lr0_states, classic.lr1_states],
            "{}",
            classic.text
        );
    }
}

#[test]
fn conflict_counts() {
    for (number, count) in [(12, 4), (13, 1)] {
        let grammar = grammar(number);
        let table = Table::new(&grammar, Construction::Lalr).unwrap();
        assert_eq!((table.shift_reduce_count(), table.reduce_reduce_count()), (count, 0));
    }
}

#[test]
fn earley_counts_parses() {
    for (number, input, parses) in [
        (12, "id + id", 1),
        (12, "id + id * id", 2),
        (12, "id +", 0),
        (13, "i b t i b t s e s", 2),
        (16, "d", 2),
        (18, "a a b", 1),
    ] {
        let grammar = grammar(number);
        let found =
            Earley::new(&grammar).count_parses(grammar.starts()[0], &tokens(&grammar, input));
        assert_eq!(found, parses, "{input}");
    }
}

fn describe_sets(grammar: &Grammar, set: impl Fn(&Analysis, RuleId) -> (TokenSet, bool)) -> String {
    let analysis = Analysis::new(grammar);
    let rules = grammar.rules().map(|rule| {
        let (tokens, has_empty) = set(&analysis, rule);
        let mut names: Vec<&str> = tokens.iter().map(|token| grammar.name(token)).collect();
        names.sort_unstable();
        names.extend(has_empty.then_some("ε"));
        format!("{}: {}", grammar.name(rule), names.join(" "))
    });
    rules.collect::<Vec<_>>().join("; ")
}

#[test]
fn first_and_follow() {
    let cases = [
        (7, "S: * id; L: * id; R: * id", "S: $; L: $ =; R: $ ="),
        (14, "E: ( int; X: + ε; T: ( int; Y: * ε", "E: $ ); X: $ ); T: $ ) +; Y: $ ) +"),
        (
            15,
            "E: ( id; A: + ε; T: ( id; B: * ε; F: ( id",
            "E: $ ); A: $ ); T: $ ) +; B: $ ) +; F: $ ) * +",
        ),
        (16, "Z: a c d; Y: c ε; X: a c ε", "Z: $; Y: a c d; X: a c d"),
        (17, "D: float int ε; T: float int; L: id", "D: $ float int; T: id; L: , :"),
    ];
    for (number, first, follow) in cases {
        let grammar = grammar(number);
        assert_eq!(
            describe_sets(&grammar, |sets, rule| (sets.first(rule).clone(), sets.nullable(rule))),
            first
        );
        assert_eq!(
            describe_sets(&grammar, |sets, rule| (sets.follow(rule).clone(), false)),
            follow
        );
    }
}

fn describe(grammar: &Grammar, productions: Vec<ProductionId>) -> String {
    productions.into_iter().map(|id| spell_production(grammar, id)).collect::<Vec<_>>().join(", ")
}

#[test]
fn ll1_trace() {
    let grammar = grammar(14);
    let expansions =
        ll::Table::new(&grammar).run(grammar.starts()[0], &tokens(&grammar, "int * int"));
    assert_eq!(
        describe(&grammar, expansions.unwrap()),
        "E -> T X, T -> int Y, Y -> * T, T -> int Y, Y -> ε, X -> ε"
    );
}

#[test]
fn ll1_conflicts_have_their_kind() {
    for (number, kind) in [(2, ll::ConflictKind::FirstFirst), (18, ll::ConflictKind::FirstFollow)] {
        let kinds: Vec<_> =
            ll::Table::new(&grammar(number)).conflicts().iter().map(|found| found.kind).collect();
        assert_eq!(kinds, [kind]);
    }
}

#[test]
fn lr_trace() {
    let grammar = grammar(3);
    for &construction in &Construction::ALL[1..] {
        let table = Table::new(&grammar, construction).unwrap();
        let reductions = table.run(grammar.starts()[0], &tokens(&grammar, "id + id * id"));
        assert_eq!(
            describe(&grammar, reductions.unwrap()),
            "F -> id, T -> F, E -> T, F -> id, T -> F, F -> id, T -> T * F, E -> E + T"
        );
    }
}

#[test]
fn lalr_reduces_before_an_error_that_canonical_lr1_sees_at_once() {
    let grammar = grammar(10);
    for (construction, wanted) in [(Construction::Lr1, 0), (Construction::Lalr, 3)] {
        let (table, mut reductions) = (Table::new(&grammar, construction).unwrap(), 0);
        let result = table.trace(grammar.starts()[0], &tokens(&grammar, "c c d"), |step| {
            reductions += usize::from(matches!(step.action, Some(Action::Reduce(_))));
        });
        assert_eq!((result, reductions), (Err(RunError::Unexpected { position: 3 }), wanted));
    }
}
