//! Forks on random grammars with conflicts, against Earley's recogniser and a list of all trees.

use crate::harness::{Moves, Parser, repaired};
use crate::properties::{broken_inputs, case, grammars, tokens};
use sentential_core::grammar::{Grammar, ProductionId, Symbol, TokenId};
use sentential_core::lr::{Construction, Table};
use sentential_core::machine::options::Algorithm;
use sentential_core::machine::quiet::machine_without_conflicts as machine;
use sentential_tests::earley::Earley;
use sentential_tests::random::{self, Rng};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

const MAX_TREES: usize = 200;

/// Those with conflicts, every production forking. Half of them have weights.
fn forking_grammars(seeds: Range<u64>) -> impl Iterator<Item = (Rng, Grammar)> {
    grammars(seeds).filter_map(|(mut rng, mut grammar)| {
        let has_weights = rng.one_in(2);
        for production in grammar.productions() {
            grammar.set_forks(production, true);
            grammar.set_weight(
                production,
                if has_weights { rng.pick(&[0, 0, 0, 1, 2, -1]) } else { 0 },
            );
        }
        let has_conflicts = !Table::new(&grammar, Construction::Lr1).ok()?.conflicts().is_empty();
        has_conflicts.then_some((rng, grammar))
    })
}

fn parsers(grammar: &Grammar) -> Vec<(Algorithm, Parser<'_>)> {
    let parser = |it| (it, Parser::new(grammar, &machine(grammar, it).unwrap(), 1, None));
    [Algorithm::Glr, Algorithm::Lalr, Algorithm::Lr0].map(parser).into()
}

/// All trees of each symbol over each stretch of the input, shorter stretches first.
struct Forest<'a> {
    grammar: &'a Grammar,
    trees: BTreeMap<(Symbol, usize, usize), BTreeSet<Moves>>,
}

impl Forest<'_> {
    /// `None` if there are none, or too many.
    fn all_trees(grammar: &Grammar, input: &[TokenId]) -> Option<BTreeSet<Moves>> {
        let mut forest = Forest { grammar, trees: BTreeMap::new() };
        for (at, &token) in input.iter().enumerate() {
            forest.trees.insert((token.into(), at, at + 1), [vec![None]].into());
        }
        for length in 0..=input.len() {
            for start in 0..=input.len() - length {
                while forest.grow(start, start + length)? {}
            }
        }
        forest.trees.remove(&(grammar.starts()[0].into(), 0, input.len()))
    }

    fn grow(&mut self, start: usize, end: usize) -> Option<bool> {
        let mut has_grown = false;
        for id in self.grammar.productions() {
            let production = self.grammar.production(id);
            for mut moves in self.sequences(&production.symbols, start, end) {
                moves.push(Some(id));
                let known = self.trees.entry((production.rule.into(), start, end)).or_default();
                has_grown |= known.insert(moves);
                (known.len() <= MAX_TREES).then_some(())?;
            }
        }
        Some(has_grown)
    }

    fn sequences(&self, symbols: &[Symbol], start: usize, end: usize) -> Vec<Moves> {
        let Some((&first, rest)) = symbols.split_first() else {
            return Vec::from_iter((start == end).then(Vec::new));
        };
        let mut sequences = Vec::new();
        for middle in start..=end {
            let Some(heads) = self.trees.get(&(first, start, middle)) else { continue };
            for tail in self.sequences(rest, middle, end).iter().take(MAX_TREES + 1) {
                sequences.extend(heads.iter().map(|head| [&head[..], tail].concat()));
            }
        }
        sequences
    }
}

/// The first of the heaviest trees. They are in order, and a shift comes before every reduction.
fn best_tree<'t>(grammar: &Grammar, trees: &'t BTreeSet<Moves>) -> Option<&'t Moves> {
    let weight = |tree: &Moves| -> i32 {
        tree.iter().flatten().map(|&id| grammar.production(id).weight).sum()
    };
    trees.iter().min_by_key(|tree| -weight(tree))
}

/// A grammar with a second entry point, for a list of its sentences. The list has one of two empty
/// markers in front, which only its end tells apart, or else a token.
struct Listed {
    grammar: Grammar,
    lead: TokenId,
    separator: TokenId,
    ends: [TokenId; 3],
    empty: ProductionId,
    item: ProductionId,
    /// For each end, the production of the marker and that of the entry point.
    whole: [(Option<ProductionId>, ProductionId); 3],
}

impl Listed {
    fn new(mut grammar: Grammar) -> Self {
        let [lead, separator] = ["lead", ";"].map(|name| grammar.add_token(name));
        let ends = ["end1", "end2", "end3"].map(|name| grammar.add_token(name));
        let [all, list] = ["All", "List"].map(|name| grammar.add_rule(name));
        let sentence = grammar.starts()[0];
        let empty = grammar.add_production(list, []);
        let item = grammar.add_production(list, [list.into(), sentence.into(), separator.into()]);
        let whole = [0, 1, 2].map(|index| {
            let marker = (index > 0).then(|| grammar.add_rule(format!("Marker{index}")));
            let first = marker.map_or(lead.into(), Symbol::from);
            let arm = grammar.add_production(all, [first, list.into(), ends[index].into()]);
            (marker.map(|rule| grammar.add_production(rule, [])), arm)
        });
        grammar.productions().for_each(|id| grammar.set_forks(id, true));
        grammar.add_start(all);
        Self { grammar, lead, separator, ends, empty, item, whole }
    }
}

#[test]
fn verdict_position_and_expected_set_are_earleys() {
    let mut verdicts = [0, 0];
    for (mut rng, grammar) in forking_grammars(0..1500) {
        let (parsers, earley) = (parsers(&grammar), Earley::new(&grammar));
        for input in random::inputs(&mut rng, &grammar, grammar.starts()[0], 10) {
            let wanted = earley.check(grammar.starts()[0], &input).map(|()| input.clone());
            let wanted = wanted.map_err(|failure| {
                let names = failure.expected.iter().map(|&token| grammar.name(token));
                (failure.position, names.collect::<BTreeSet<_>>())
            });
            verdicts[usize::from(wanted.is_ok())] += 1;
            for (algorithm, parser) in &parsers {
                let found = parser.parse(&input).map(|leaves| tokens(&leaves));
                let found =
                    found.map_err(|it| (it.span().start, it.expected().iter().copied().collect()));
                assert_eq!(found, wanted, "{}", case(&grammar, *algorithm, &input));
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 1000), "{verdicts:?}");
}

#[test]
fn the_heaviest_tree_wins_and_then_the_one_that_shifts_or_has_the_earlier_arm() {
    let (mut ambiguous, mut weighed) = (0, 0);
    for (mut rng, grammar) in forking_grammars(2000..3500) {
        let parsers = parsers(&grammar);
        for input in random::inputs(&mut rng, &grammar, grammar.starts()[0], 8) {
            let trees = (input.len() <= 9).then(|| Forest::all_trees(&grammar, &input));
            let Some(trees) = trees.flatten() else { continue };
            let best = best_tree(&grammar, &trees);
            ambiguous += usize::from(trees.len() > 1);
            weighed += usize::from(best != trees.first());
            for (algorithm, parser) in &parsers {
                let found = parser.moves(&input).ok();
                assert_eq!(found.as_ref(), best, "{}", case(&grammar, *algorithm, &input));
            }
        }
    }
    assert!(ambiguous > 700 && weighed > 80, "{ambiguous}, {weighed}");
}

/// A long input reaches what short ones do not: histories in ropes, the collection of the graph, and
/// precedents. Each of its sentences must still get the tree that it gets alone.
#[test]
fn each_sentence_of_a_long_input_gets_its_best_tree() {
    let mut count = 0;
    for (mut rng, grammar) in forking_grammars(6000..6400) {
        let mut sentences = Vec::new();
        for input in random::inputs(&mut rng, &grammar, grammar.starts()[0], 12) {
            let trees = (input.len() <= 7).then(|| Forest::all_trees(&grammar, &input)).flatten();
            let best = trees.and_then(|trees| best_tree(&grammar, &trees).cloned());
            sentences.extend(best.map(|best| (input, best)));
        }
        if sentences.is_empty() {
            continue;
        }
        let Listed { grammar, lead, separator, ends, empty, item, whole } =
            Listed::new(grammar.clone());
        let (mut input, mut moves) = (Vec::new(), vec![Some(empty)]);
        for _ in 0..300 {
            let (sentence, best) = &sentences[rng.below(sentences.len())];
            input.extend(sentence.iter().chain([&separator]));
            moves.extend(best.iter().chain(&[None, Some(item)]));
        }
        let machine = machine(&grammar, Algorithm::Glr).unwrap();
        let parser = Parser::new(&grammar, &machine, 1, None).at_last_start();
        for (end, (marker, arm)) in ends.into_iter().zip(whole) {
            // After a marker, a fork is open until the last token.
            let lead = marker.is_none().then_some(lead);
            let input = Vec::from_iter(lead.into_iter().chain(input.clone()).chain([end]));
            let wanted = [&[marker], &moves[..], &[None, Some(arm)]].concat();
            let found = parser.moves(&input);
            assert!(found == Ok(wanted), "{}", case(&grammar, Algorithm::Glr, &input));
        }
        count += 1;
    }
    assert!(count > 50, "{count}");
}

#[test]
fn every_repaired_input_is_a_sentence() {
    let (mut repairs, mut given_up) = (0, 0);
    for (mut rng, grammar) in forking_grammars(4000..4600) {
        let (parsers, earley) = (parsers(&grammar), Earley::new(&grammar));
        let mut inputs = broken_inputs(&mut rng, &grammar, 4);
        // So many errors that a fork does not outlast them.
        inputs.push(broken_inputs(&mut rng, &grammar, 8).concat());
        for (input, (algorithm, parser)) in inputs.iter().zip(parsers.iter().cycle()) {
            let case = || case(&grammar, *algorithm, input);
            let (value, errors) = parser.recover(input);
            if errors.last().is_some_and(|it| *it.kind() == sentential::ErrorKind::TooAmbiguous) {
                given_up += 1;
                continue;
            }
            let sentence = tokens(&value.unwrap_or_else(|| panic!("{errors:?}, {}", case())));
            assert!(earley.accepts(grammar.starts()[0], &sentence), "{}", case());
            let names: Vec<&str> = sentence.iter().map(|&token| grammar.name(token)).collect();
            assert_eq!(repaired(&grammar, input, &errors), names, "{}", case());
            let facts = |error: &sentential::Error| (error.span(), error.expected().to_vec());
            let first = parser.parse(input).err();
            assert_eq!(errors.first().map(facts), first.as_ref().map(facts), "{}", case());
            repairs += errors.len();
        }
    }
    assert!(repairs > 700 && given_up < 5, "{repairs} {given_up}");
}
