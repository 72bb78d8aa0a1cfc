//! Finds examples of a conflict, and of what a fix for it loses.
//!
//! The searches grow two derivations outwards from the point of decision, keeping the symbols to
//! its left equal. They work on the grammar alone, not on an automaton, so they serve LL and LR
//! alike and never branch over the many states that precede one.

mod ambiguity;
mod contexts;
mod loss;
mod map;
mod recogniser;
mod replay;
mod routes;
mod sketch;

pub(super) use loss::{Sentences, lost_input};
pub(super) use recogniser::Recogniser;
pub(super) use replay::Replayer;

use super::bars::Bars;
use super::causes::{Item, ItemConflict};
use super::{Derivation, Evidence, ItemDerivation};
use crate::analysis::Analysis;
use crate::collections::order_by_key;
use crate::grammar::{Grammar, TokenId};
use map::Map;
use routes::Routes;
use sketch::{Sketch, Spine};
use std::collections::BTreeMap;

/// The steps that one cause may spend on finding a sentence with two derivations.
pub const MAX_STEPS_PER_CAUSE: usize = 300_000;
/// The steps that all the causes of a grammar may spend together.
pub const MAX_STEPS: usize = 1_500_000;
/// What a cause may spend even after that, which is enough for a simple example.
const MIN_STEPS_PER_CAUSE: usize = 1_000;
/// How many different item conflicts of one cause are tried.
const CLASHES_PER_CAUSE: usize = 3;
/// How many of the ways to shift a token are tried.
const WAYS_PER_SHIFT: usize = 32;
/// How many contexts are tried where restrictions may rule some out.
const RESTRICTED_CONTEXTS: usize = 16;

/// What a symbol adds to the cost of an example, where a production adds one.
const SYMBOL_COST: usize = 4;

/// A count of steps that may still be taken.
pub(super) struct Budget(pub usize);

impl Budget {
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        let affordable = self.0 >= steps;
        self.0 = self.0.saturating_sub(steps);
        affordable.then_some(())
    }

    /// Does `work` with a budget of `steps`, and pays for those that it takes.
    pub fn lend<T>(&mut self, steps: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut loan = Self(steps);
        let result = work(&mut loan);
        self.spend(steps - loan.0);
        result
    }

    fn lend_half<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.lend(self.0 / 2, work)
    }
}

pub(super) struct Example<'c> {
    pub conflict: &'c ItemConflict,
    pub derivations: [ItemDerivation; 2],
    pub evidence: Evidence,
}

pub(super) struct Searcher<'a> {
    map: Map<'a>,
    routes: BTreeMap<TokenId, Routes>,
    budget: Budget,
}

/// Two derivations, and which of the second items the second one is built on.
struct Pair {
    derivations: [Derivation; 2],
    second_item: usize,
}

impl<'a> Searcher<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        Self {
            map: Map::new(grammar, analysis),
            routes: BTreeMap::new(),
            budget: Budget(MAX_STEPS),
        }
    }

    /// The best example of `cause` that a fair share of the remaining steps can find.
    pub fn example<'c>(&mut self, cause: &'c [ItemConflict], causes_left: usize) -> Example<'c> {
        // Most causes need far less than an equal share, so each may take a few times that.
        let share = (self.budget.0 / causes_left.div_ceil(3))
            .clamp(MIN_STEPS_PER_CAUSE, MAX_STEPS_PER_CAUSE);
        let candidates = self.candidates(cause);
        let mut examples = Vec::new();
        for &conflict in &candidates {
            let map = &self.map;
            let routes = self
                .routes
                .entry(conflict.column)
                .or_insert_with(|| Routes::new(map, conflict.column));
            let steps = share / candidates.len();
            let example = self.budget.lend(steps, |budget| search(map, routes, conflict, budget));
            if example.evidence == Evidence::Ambiguous {
                return example;
            }
            examples.push(example);
        }
        let shared = examples.iter().position(|found| found.evidence == Evidence::SharedPrefix);
        examples.swap_remove(shared.unwrap_or(0))
    }

    /// The item conflicts that promise the plainest examples.
    fn candidates<'c>(&self, cause: &'c [ItemConflict]) -> Vec<&'c ItemConflict> {
        let Map { grammar, analysis, .. } = self.map;
        let ranks = cause.iter().map(|conflict| {
            // LR(0) also reduces before tokens that cannot follow, and those make no example.
            let can_follow = |way: &Item| analysis.follow(way.rule).contains(conflict.column);
            let is_real = |way: &Item| way.step != super::Decision::End || can_follow(way);
            let is_against_itself =
                conflict.second.iter().any(|way| way.production == conflict.first.production);
            let length =
                conflict.first.symbols(grammar).len() + conflict.second[0].symbols(grammar).len();
            (!is_real(&conflict.first), !is_real(&conflict.second[0]), !is_against_itself, length)
        });
        let ranks: Vec<_> = ranks.collect();
        let mut item_conflicts: Vec<&ItemConflict> = Vec::new();
        for index in order_by_key(&ranks, |&key| key) {
            let conflict = &cause[index];
            let is_alike = |seen: &&ItemConflict| {
                seen.first == conflict.first && seen.second[0] == conflict.second[0]
            };
            if item_conflicts.len() < CLASHES_PER_CAUSE && !item_conflicts.iter().any(is_alike) {
                item_conflicts.push(conflict);
            }
        }
        item_conflicts
    }
}

/// Whether derivations of the same symbols heed the restrictions, with the token next.
fn is_allowed(map: &Map<'_>, routes: &Routes, derivations: &[&Derivation]) -> bool {
    !map.is_restricted || Bars::new(map.grammar, map.analysis, derivations).allow(routes.column)
}

fn search<'c>(
    map: &Map<'_>,
    routes: &Routes,
    conflict: &'c ItemConflict,
    budget: &mut Budget,
) -> Example<'c> {
    let first = map.item(conflict.first);
    let mut seconds: Vec<usize> = conflict.second.iter().map(|&way| map.item(way)).collect();
    seconds.sort_by_key(|&item| map.dot(item) + map.rest_length[item]);
    seconds.truncate(WAYS_PER_SHIFT);

    let derive = |spine: Spine| Sketch::leading_to_token(map, routes, spine).assemble(map);
    let on_spines = |spines: [Spine; 2], evidence| {
        let (second_item, derivations) = (spines[1][0], spines.map(derive));
        match ambiguity::of_one_sentence(map, routes, &derivations) {
            Some(derivations) => (Pair { derivations, second_item }, Evidence::Ambiguous),
            None => (Pair { derivations, second_item }, evidence),
        }
    };
    let is_fit = |spines: &[Spine; 2]| {
        !map.is_restricted
            || spines.iter().all(|it| is_allowed(map, routes, &[&derive(it.clone())]))
    };
    let mut shared = contexts::shared(map, routes, (first, &seconds), 1, budget);
    if !shared.iter().all(is_fit) {
        shared = budget.lend_half(|budget| {
            contexts::shared(map, routes, (first, &seconds), RESTRICTED_CONTEXTS, budget)
        });
    }
    let (pair, evidence) = match shared.into_iter().find(is_fit) {
        Some(shared) => match ambiguity::find(map, routes, first, &seconds, budget) {
            Some(ambiguous) => (ambiguous, Evidence::Ambiguous),
            None => on_spines(shared, Evidence::SharedPrefix),
        },
        None => on_spines(
            [first, seconds[0]].map(|item| contexts::separate(map, routes, item)),
            Evidence::Separate,
        ),
    };
    let second = conflict.second.iter().find(|&&way| map.item(way) == pair.second_item);
    let side = |way: Item, derivation| ItemDerivation {
        step: way.step,
        production: way.production,
        position: way.position,
        derivation,
    };
    let [ours, theirs] = pair.derivations;
    let derivations =
        [side(conflict.first, ours), side(*second.unwrap_or(&conflict.second[0]), theirs)];
    Example { conflict, derivations, evidence }
}
