//! Errors and repairs on random grammars, against Earley's recogniser and across algorithms.

use crate::harness::{ALGORITHMS, Leaf, Parser, repaired};
use sentential::{Error, ErrorKind};
use sentential_core::analysis::{Analysis, cycles};
use sentential_core::grammar::{Grammar, Symbol, TokenId};
use sentential_core::lr::{Construction, Table};
use sentential_core::machine::options::Algorithm;
use sentential_core::machine::quiet::machine_without_conflicts as machine;
use sentential_tests::earley::Earley;
use sentential_tests::notation;
use sentential_tests::random::{self, Rng};
use std::collections::BTreeSet;

/// The grammars that the macro would not refuse whatever the algorithm.
pub fn grammars(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (Rng, Grammar)> {
    seeds.map(Rng::new).filter_map(|mut rng| {
        let grammar = random::grammar(&mut rng);
        let analysis = Analysis::new(&grammar);
        let is_sound = grammar.rules().all(|rule| analysis.productive(rule))
            && cycles(&grammar, &analysis).is_empty();
        is_sound.then_some((rng, grammar))
    })
}

fn parsers(grammar: &Grammar, max_depth: Option<usize>) -> Vec<(Algorithm, Parser<'_>)> {
    let parser = |algorithm| {
        let k = Algorithm::lookahead(algorithm);
        Some((algorithm, Parser::new(grammar, &machine(grammar, algorithm)?, k, max_depth)))
    };
    // What the strongest algorithm refuses is not worth offering to the others.
    let is_parsable = machine(grammar, Algorithm::LrK(4)).is_some();
    ALGORITHMS.into_iter().filter(|_| is_parsable).filter_map(parser).collect()
}

pub fn case(grammar: &Grammar, algorithm: Algorithm, input: &[TokenId]) -> String {
    let input = notation::spell(grammar, input.iter().copied());
    format!("{algorithm:?} on `{input}` with {}", notation::write(grammar))
}

pub fn tokens(leaves: &[Leaf]) -> Vec<TokenId> {
    leaves.iter().map(|&(token, _)| token).collect()
}

pub fn broken_inputs(rng: &mut Rng, grammar: &Grammar, count: usize) -> Vec<Vec<TokenId>> {
    let mut inputs = random::inputs(rng, grammar, grammar.starts()[0], count);
    for input in &mut inputs {
        (0..rng.below(4)).for_each(|_| random::mutate(rng, grammar, input));
    }
    inputs
}

#[test]
fn position_and_expected_set_are_earleys() {
    let (mut accepted, mut needed_lookahead) = ([0; ALGORITHMS.len()], 0);
    for (mut rng, grammar) in grammars(0..3000) {
        let (parsers, start) = (parsers(&grammar, None), grammar.starts()[0]);
        for (algorithm, _) in &parsers {
            accepted[ALGORITHMS.iter().position(|other| other == algorithm).unwrap()] += 1;
        }
        needed_lookahead += usize::from(matches!(parsers[..], [(Algorithm::LrK(_), _), ..]));
        let earley = Earley::new(&grammar);
        for input in random::inputs(&mut rng, &grammar, start, 12) {
            let wanted = earley.check(start, &input).map(|()| input.clone()).map_err(|failure| {
                let names = failure.expected.iter().map(|&token| grammar.name(token));
                (failure.position, names.collect::<BTreeSet<_>>())
            });
            for (algorithm, parser) in &parsers {
                let found = parser.parse(&input).map(|leaves| tokens(&leaves)).map_err(|error| {
                    let is_at_end = error.span().start == input.len();
                    assert_eq!(*error.kind() == ErrorKind::UnexpectedEnd, is_at_end);
                    (error.span().start, error.expected().iter().copied().collect())
                });
                assert_eq!(found, wanted, "{}", case(&grammar, *algorithm, &input));
            }
        }
    }
    assert!(accepted.iter().all(|&count| count > 350), "{accepted:?}");
    assert!(needed_lookahead > 35, "{needed_lookahead}");
}

#[test]
fn every_repaired_input_is_a_sentence() {
    let mut repairs = 0;
    for (mut rng, grammar) in grammars(10_000..11_000) {
        let (parsers, earley) = (parsers(&grammar, None), Earley::new(&grammar));
        for input in broken_inputs(&mut rng, &grammar, 6) {
            for (algorithm, parser) in &parsers {
                let case = || case(&grammar, *algorithm, &input);
                let (value, errors) = parser.recover(&input);
                let sentence = tokens(&value.unwrap_or_else(|| panic!("{}", case())));
                assert!(earley.accepts(grammar.starts()[0], &sentence), "{}", case());
                let names: Vec<&str> = sentence.iter().map(|&token| grammar.name(token)).collect();
                assert_eq!(repaired(&grammar, &input, &errors), names, "{}", case());

                let facts = |error: &Error| (error.span(), error.expected().to_vec());
                let first = parser.parse(&input).err();
                assert_eq!(errors.first().map(facts), first.as_ref().map(facts), "{}", case());
                assert!(errors.iter().all(|error| !error.repairs().is_empty()), "{}", case());
                repairs += errors.len();
            }
        }
    }
    assert!(repairs > 5000, "{repairs}");
}

#[test]
fn one_edit_at_the_error_is_found_whenever_it_is_enough() {
    let mut checked = 0;
    for (mut rng, grammar) in grammars(20_000..21_000) {
        let (parsers, earley) = (parsers(&grammar, None), Earley::new(&grammar));
        let start = grammar.starts()[0];
        for input in broken_inputs(&mut rng, &grammar, 6) {
            let Err(failure) = earley.check(start, &input) else { continue };
            let (before, after) = input.split_at(failure.position);
            let inserted = grammar.tokens().skip(1).map(|token| [before, &[token], after].concat());
            let deleted = after.get(1..).map(|rest| [before, rest].concat());
            if !inserted.chain(deleted).any(|edited| earley.accepts(start, &edited)) {
                continue;
            }
            for (algorithm, parser) in &parsers {
                let counts: Vec<_> =
                    parser.recover(&input).1.iter().map(|error| error.repairs().len()).collect();
                assert_eq!(counts, [1], "{}", case(&grammar, *algorithm, &input));
                checked += 1;
            }
        }
    }
    assert!(checked > 2000, "{checked}");
}

#[test]
fn error_arms_leave_a_derivation_that_covers_the_input() {
    let mut arms_taken = 0;
    for (mut rng, mut grammar) in grammars(30_000..31_000) {
        let inputs = broken_inputs(&mut rng, &grammar, 6);
        let closer = rng.pick(&grammar.tokens().skip(1).collect::<Vec<_>>());
        let (error, rule) =
            (grammar.add_token("error"), rng.pick(&Vec::from_iter(grammar.rules())));
        let arm: [Symbol; 2] = [error.into(), closer.into()];
        grammar.add_production(rule, arm[..1 + rng.below(2)].iter().copied());
        for (algorithm, parser) in parsers(&grammar, None) {
            for input in &inputs {
                let case = || case(&grammar, algorithm, input);
                let (value, errors) = parser.recover(input);
                assert!(errors.iter().all(|found| !found.expected().contains(&"error")));
                assert_eq!(errors.is_empty(), parser.parse(input).is_ok(), "{}", case());
                let mut end = 0;
                for (token, place) in value.unwrap_or_else(|| panic!("{}", case())) {
                    assert!(place.before == end && end <= place.start, "{place:?} {}", case());
                    end = place.end;
                    arms_taken += usize::from(token == error);
                }
            }
        }
    }
    assert!(arms_taken > 2500, "{arms_taken}");
}

#[test]
fn a_catching_arm_replaces_the_innermost_construct_around_a_failure() {
    let (mut caught, mut lost) = (0, 0);
    for (mut rng, mut grammar) in grammars(60_000..60_600) {
        let inputs = random::inputs(&mut rng, &grammar, grammar.starts()[0], 6);
        let closer = rng.pick(&grammar.tokens().skip(1).collect::<Vec<_>>());
        let (error, rule) =
            (grammar.add_token("error"), rng.pick(&Vec::from_iter(grammar.rules())));
        let symbols = [error, closer][..1 + rng.below(2)].to_vec();
        let arm = grammar.add_production(rule, symbols.iter().map(|&token| Symbol::Token(token)));
        for (algorithm, parser) in parsers(&grammar, None) {
            for input in &inputs {
                let Ok(moves) = parser.moves(input) else { continue };
                let failing = rng.below(moves.len());
                // For each symbol on the stack, its first move and its first token.
                let (mut stack, mut shifted, mut construct) = (Vec::new(), 0, None);
                for (index, step) in moves.iter().enumerate() {
                    let production = step.map(|id| grammar.production(id));
                    let parts =
                        stack.split_off(stack.len() - production.map_or(0, |it| it.symbols.len()));
                    let (first, start) = parts.first().copied().unwrap_or((index, shifted));
                    shifted += usize::from(step.is_none());
                    if production.is_some_and(|it| it.rule == rule)
                        && (first..=index).contains(&failing)
                    {
                        construct = construct.or(Some(start..shifted));
                    }
                    stack.push((first, start));
                }
                let wanted =
                    construct.map(|it| [&input[..it.start], &symbols, &input[it.end..]].concat());
                let (value, errors) = parser.catch(input, arm, failing);
                *if wanted.is_some() { &mut caught } else { &mut lost } += 1;
                let found = value.map(|leaves| tokens(&leaves));
                assert_eq!(
                    (found, errors),
                    (wanted, 1),
                    "{failing}, {}",
                    case(&grammar, algorithm, input)
                );
            }
        }
    }
    assert!(caught > 500 && lost > 100, "{caught} {lost}");
}

#[test]
fn default_moves_keep_the_decisions_of_precedence() {
    let mut checked = 0;
    for (mut rng, mut grammar) in grammars(40_000..41_500) {
        random::add_precedence(&mut rng, &mut grammar);
        let Some(machine) = machine(&grammar, Algorithm::Ielr) else { continue };
        let parser = Parser::new(&grammar, &machine, 1, None);
        let canonical = Table::new(&grammar, Construction::Lr1).unwrap();
        for input in broken_inputs(&mut rng, &grammar, 10) {
            let accepts = canonical.run(grammar.starts()[0], &input).is_ok();
            let case = || case(&grammar, Algorithm::Ielr, &input);
            assert_eq!(parser.parse(&input).is_ok(), accepts, "{}", case());
            assert_eq!(parser.recover(&input).1.is_empty(), accepts, "{}", case());
            checked += 1;
        }
    }
    assert!(checked > 2500, "{checked}");
}

#[test]
fn every_algorithm_is_too_deep_at_the_same_token() {
    let mut too_deep = 0;
    for (mut rng, grammar) in grammars(50_000..51_000) {
        let (parsers, start) = (parsers(&grammar, Some(1)), grammar.starts()[0]);
        for input in random::inputs(&mut rng, &grammar, start, 12).iter().step_by(2) {
            let mut errors = parsers.iter().map(|(_, parser)| parser.parse(input).err());
            let Some(first) = errors.next() else { break };
            too_deep += usize::from(first.is_some());
            assert!(errors.all(|error| error == first), "{}", case(&grammar, parsers[0].0, input));
        }
    }
    assert!(too_deep > 60, "{too_deep}");
}
