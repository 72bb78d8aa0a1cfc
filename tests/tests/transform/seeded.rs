//! Random grammars, with empty rules, cycles and useless rules, against the Earley recogniser.

use crate::{STEPS, all_inputs, recognisers};
use sentential_core::grammar::{Grammar, RuleId, TokenId};
use sentential_core::transform::{self, Pushdown};
use sentential_tests::earley::Earley;
use sentential_tests::notation;
use sentential_tests::random::{self, Rng};
use std::collections::BTreeSet;

const GRAMMARS: u64 = 400;
/// Larger results are checked for their form alone, as Earley is slow on them.
const MOST_PRODUCTIONS_PARSED: usize = 300;

/// Inputs from both grammars, so that sentences lost and sentences gained both show.
fn assert_same_language(
    rng: &mut Rng,
    (original, result): (&Grammar, &Grammar),
    accepts: impl Fn(RuleId, &[TokenId]) -> bool,
) {
    let earley = Earley::new(original);
    assert_eq!(original.starts().len(), result.starts().len());
    for (&old, &new) in original.starts().iter().zip(result.starts()) {
        let mut inputs: BTreeSet<_> = all_inputs(original, 2).into_iter().collect();
        inputs.extend(random::inputs(rng, original, old, 6));
        inputs.extend(random::inputs(rng, result, new, 6));
        for input in inputs.iter().filter(|input| input.len() <= 8) {
            assert_eq!(
                accepts(new, input),
                earley.accepts(old, input),
                "on `{}`, for\n{}\nwhich became\n{}",
                notation::spell(original, input.iter().copied()),
                notation::write(original),
                notation::write(result),
            );
        }
    }
}

#[test]
fn each_step_reaches_its_form_and_keeps_the_language() {
    for step in STEPS {
        let mut parsed = 0;
        for seed in 0..GRAMMARS {
            let rng = &mut Rng::new(seed);
            let grammar = random::grammar(rng);
            let case = format!("{} on {}", step.name, notation::write(&grammar));
            let Ok(result) = (step.apply)(&grammar) else {
                assert_eq!(step.name, "recursion", "only that is exponential here: {case}");
                continue;
            };
            assert!((step.has_form)(&result), "{case}");
            let names: BTreeSet<&str> = result.rules().map(|rule| result.name(rule)).collect();
            assert_eq!(names.len(), result.rules().len(), "{case}");
            if result.productions().len() <= MOST_PRODUCTIONS_PARSED {
                let earley = Earley::new(&result);
                assert_same_language(rng, (&grammar, &result), |start, input| {
                    earley.accepts(start, input)
                });
                parsed += 1;
            }
        }
        assert!(parsed * 10 >= GRAMMARS * 9, "{}: only {parsed} were compared", step.name);
    }
}

#[test]
fn cyk_on_the_chomsky_form_agrees_with_earley() {
    for seed in 0..GRAMMARS {
        let rng = &mut Rng::new(seed);
        let grammar = random::grammar(rng);
        let form = transform::chomsky(&grammar).unwrap();
        assert_same_language(rng, (&grammar, &form), |start, input| {
            recognisers::cyk(&form, start, input)
        });
    }
}

#[test]
fn the_pushdown_automaton_agrees_with_earley() {
    for seed in 0..GRAMMARS {
        let rng = &mut Rng::new(seed);
        let grammar = random::grammar(rng);
        let automaton = Pushdown::new(&grammar);
        assert_eq!(automaton.starts, grammar.starts());
        let accepts = |start, input: &[TokenId]| recognisers::accepts(&automaton, start, input);
        assert_same_language(rng, (&grammar, &grammar), accepts);
    }
}
