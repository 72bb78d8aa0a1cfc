//! What construction refuses or warns of, apart from conflicts, and the machine that it makes.

use crate::{build, build_with, text};
use sentential_core::diagnostic::Severity;
use sentential_core::grammar::{Grammar, RuleId, StateId, TokenId};
use sentential_core::lr::{Action, Construction, RunError, Table};
use sentential_core::machine::Move;
use sentential_core::machine::options::{Algorithm, ExpectedConflicts, Options};
use sentential_tests::notation::{grammar, write};
use sentential_tests::random::{self, Rng};

fn messages(text: &str, algorithm: Algorithm) -> Vec<String> {
    build(&grammar(text), algorithm).1.into_iter().map(|found| found.message).collect()
}

fn expecting(shift_reduce: usize, reduce_reduce: usize) -> Options {
    let conflicts = ExpectedConflicts { shift_reduce, reduce_reduce, ..Default::default() };
    Options { conflicts: Some(conflicts), ..Options::default() }
}

#[test]
fn a_cycle_is_named_whole() {
    for algorithm in [Algorithm::Ielr, Algorithm::Ll(1)] {
        assert_eq!(
            messages("S -> T; T -> S | z", algorithm),
            ["`S` can consist of just itself: S → T → S"]
        );
        assert_eq!(
            messages("S -> N S N | z; N -> ε", algorithm),
            ["`S` can consist of just itself: S → S"]
        );
    }
}

#[test]
fn only_the_rule_at_fault_is_said_to_match_nothing() {
    assert_eq!(
        messages("S -> A | x; A -> y B; B -> ( B )", Algorithm::Ielr),
        ["`B` matches nothing, because its recursion never ends"]
    );
}

#[test]
fn faults_in_unreachable_rules_are_ignored() {
    assert!(
        messages("left +; S -> x; A -> A | A + A | y %shift; B -> B b", Algorithm::Ielr).is_empty()
    );
}

#[test]
fn declarations_that_decide_nothing_are_warnings() {
    for algorithm in [Algorithm::Ielr, Algorithm::Ll(1)] {
        let natural =
            "left + -; left *; precedence NEG; E -> E + E | E - E | E * E | - E %prec NEG | n";
        assert!(messages(natural, algorithm).is_empty());
        let counterparts =
            "precedence then; precedence else; S -> if then S | if then S else S | s";
        assert!(messages(counterparts, algorithm).is_empty());

        let (outcome, warnings) =
            build(&grammar("left + !; E -> E + E | n ! | ( E ) %shift"), algorithm);
        assert!(
            outcome.machine.is_some()
                && warnings.iter().all(|found| found.severity == Severity::Warning)
        );
        let warnings: Vec<_> = warnings.iter().map(|found| &found.message).collect();
        assert_eq!(
            warnings,
            ["the precedence of `!` decides nothing", "this `#[prefer]` decides nothing"]
        );
    }
}

#[test]
fn a_wrong_count_of_conflicts_gives_the_true_one() {
    // A shift and two reductions on one token are one conflict of each kind.
    let grammar = grammar("S -> A x | B x | a x; A -> a; B -> a");
    assert!(build_with(&grammar, &expecting(1, 1)).0.machine.is_some());
    for wrong in [expecting(1, 0), expecting(2, 1), expecting(0, 0)] {
        let (outcome, errors) = build_with(&grammar, &wrong);
        assert!(outcome.machine.is_none());
        assert!(text(&errors[0]).contains("`conflicts(shift_reduce = 1, reduce_reduce = 1)`"));
    }
}

#[test]
fn a_table_that_would_reduce_for_ever_is_refused() {
    let errors = messages("S -> N S x | y; N -> ε %reduce", Algorithm::Ielr);
    assert_eq!(errors, ["before `y`, the parser would find an empty `N` again and again"]);
    assert!(messages("S -> N S x | y; N -> ε %shift", Algorithm::Ielr).is_empty());
}

fn add_hidden_left_recursion(rng: &mut Rng, grammar: &mut Grammar) {
    let (rule, empty) = (RuleId::new(rng.below(grammar.rules().len())), grammar.add_rule("N"));
    let nothing = grammar.add_production(empty, []);
    grammar.add_production(rule, [empty.into(), rule.into(), TokenId::new(1).into()]);
    grammar.set_precedence_token(nothing, Some(TokenId::new(2)));
}

fn accepting_all_conflicts(grammar: &Grammar) -> (Table<'_>, Options) {
    let table = Table::new(grammar, Construction::Ielr).unwrap();
    let options = expecting(table.shift_reduce_count(), table.reduce_reduce_count());
    (table, options)
}

#[test]
fn a_machine_has_the_moves_of_its_table_and_never_loops() {
    let mut refused = 0;
    for mut rng in (0..2000).map(Rng::new) {
        let mut grammar = random::grammar(&mut rng);
        if rng.one_in(4) {
            add_hidden_left_recursion(&mut rng, &mut grammar);
        }
        random::add_precedence(&mut rng, &mut grammar);
        let (table, options) = accepting_all_conflicts(&grammar);
        let (outcome, errors) = build_with(&grammar, &options);
        let Some(machine) = outcome.machine else {
            refused += usize::from(errors[0].message.contains("again and again"));
            continue;
        };
        for (index, state) in machine.states.iter().enumerate() {
            for token in grammar.tokens() {
                let shifts = state
                    .shifts
                    .iter()
                    .filter(|shift| shift.0 == token)
                    .map(|shift| Action::Shift(shift.1));
                let moves =
                    state.moves.iter().filter(|entry| entry.1.contains(token)).map(|entry| {
                        match entry.0 {
                            Move::Reduce(production) => Action::Reduce(production),
                            _ => Action::Accept,
                        }
                    });
                assert!(
                    shifts.chain(moves).eq(table.action(StateId::new(index), token)),
                    "{}",
                    write(&grammar)
                );
            }
        }
        let start = grammar.starts()[0];
        for input in random::inputs(&mut rng, &grammar, start, 8) {
            assert!(
                !matches!(table.run(start, &input), Err(RunError::Endless { .. })),
                "{}",
                write(&grammar)
            );
        }
    }
    assert!(refused >= 30, "only {refused} tables could loop");
}
