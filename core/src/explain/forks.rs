//! Explains the conflicts that are left to parse time, and finds the ambiguities among them.

use super::causes::{self, ItemConflict, Signature};
use super::search::{Example, Replayer, Searcher, Sentences};
use super::{Evidence, Explanation, Kind};
use crate::analysis::Analysis;
use crate::diagnostic::origins::Origins;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::lr::{Conflict, Table};
use crate::machine::Machine;
use crate::machine::options::Algorithm;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// How many of a fork's reductions are paired with each later one. Pairing them all would be
/// quadratic, and few forks have more than three.
const MAX_PAIRED_REDUCTIONS: usize = 4;
/// How many parts of causes are searched on their own, in all. They share one budget, and more
/// parts would leave each too few steps to find anything.
const MAX_PARTS: usize = 600;

/// The forks that have one cause.
#[derive(Clone, Debug)]
pub struct Fork {
    /// The forks and an example of them, without fixes. Its evidence is about the productions
    /// alone, so it may be [`Evidence::Ambiguous`] where precedence rules out one derivation.
    pub explanation: Explanation,
    /// `None` only says that the bounded search found none.
    pub ambiguity: Option<Ambiguity>,
}

/// A whole input that the parser can read by both derivations of the example.
#[derive(Clone, Debug)]
pub struct Ambiguity {
    pub start: RuleId,
    pub tokens: Vec<TokenId>,
    /// How many of the tokens come before the fork.
    pub point: usize,
    /// `None` if the readings weigh the same and end the same arm.
    pub winner: Option<Winner>,
}

/// The better of the example's two readings. The input may have a third that beats both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Winner {
    /// An index into the explanation's derivations.
    pub reading: usize,
    pub rule: TieRule,
}

/// What ranks two readings of one input, in the order in which the parser applies them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TieRule {
    Weight,
    ReadingOn,
    EarlierArm,
}

/// Each cause of the forks in `table`, the ambiguities first. `machine` is the one that was built
/// from the table.
pub fn forks(
    table: &Table<'_>,
    machine: &Machine,
    origins: &Origins,
    algorithm: Algorithm,
) -> Vec<Fork> {
    let grammar = table.grammar();
    let (analysis, sentences) = (Analysis::new(grammar), Sentences::of(grammar));
    let replayer = Replayer::new(grammar, machine, &sentences);
    let judge = Judge { grammar, origins, algorithm, replayer };
    let causes = causes::group(item_conflicts(table), origins);

    let mut searcher = Searcher::new(grammar, &analysis);
    let mut forks = causes::largest_first(&causes, |cause, causes_left| {
        judge.fork(cause, searcher.example(cause, causes_left))
    });
    judge.search_parts(&causes, &mut forks, Searcher::new(grammar, &analysis));
    forks.sort_by_key(|fork| fork.ambiguity.is_none());
    forks
}

/// A conflict pairs only its first reduction with the others, but any two may be ambiguous.
fn item_conflicts(table: &Table<'_>) -> Vec<ItemConflict> {
    let mut conflicts = table.forks.clone();
    for fork in &table.forks {
        for skipped in 1..MAX_PAIRED_REDUCTIONS.min(fork.reductions.len() - 1) {
            let reductions = fork.reductions[skipped..].to_vec();
            conflicts.push(Conflict { shift: false, reductions, ..*fork });
        }
    }
    causes::of_lr(table, &conflicts)
}

/// Splits a cause by token and arm.
fn parts(cause: &[ItemConflict], origins: &Origins) -> Vec<Vec<ItemConflict>> {
    let mut parts: BTreeMap<Signature, Vec<ItemConflict>> = BTreeMap::new();
    for conflict in cause {
        parts.entry(conflict.signature(origins)).or_default().push(conflict.clone());
    }
    parts.into_values().collect()
}

/// Decides which examples are ambiguities for the parser.
struct Judge<'a> {
    grammar: &'a Grammar,
    origins: &'a Origins,
    algorithm: Algorithm,
    replayer: Replayer<'a>,
}

impl Judge<'_> {
    fn fork(&self, cause: &[ItemConflict], example: Example<'_>) -> Fork {
        let ambiguity = self.ambiguity(&example);
        Fork { explanation: Explanation::without_fixes(cause, example, self.algorithm), ambiguity }
    }

    /// The search tries only a cause's plainest conflicts, and the ambiguity may be on another
    /// token or arm. So the causes that have none yet are searched again, part by part.
    fn search_parts(
        &self,
        causes: &[Vec<ItemConflict>],
        forks: &mut [Fork],
        mut searcher: Searcher<'_>,
    ) {
        let mut queue = Vec::new();
        for (index, cause) in causes.iter().enumerate() {
            let parts = parts(cause, self.origins);
            if forks[index].ambiguity.is_none() && parts.len() > 1 {
                queue.extend(parts.into_iter().enumerate().map(|(turn, part)| (turn, index, part)));
            }
        }
        // The causes take turns, so that a large one cannot crowd out the others.
        queue.sort_by_key(|&(turn, ..)| turn);
        queue.truncate(MAX_PARTS);
        for (done, (_, index, part)) in queue.iter().enumerate() {
            if forks[*index].ambiguity.is_none() {
                let example = searcher.example(part, queue.len() - done);
                if self.ambiguity(&example).is_some() {
                    forks[*index] = self.fork(&causes[*index], example);
                }
            }
        }
    }

    fn ambiguity(&self, example: &Example<'_>) -> Option<Ambiguity> {
        if example.evidence != Evidence::Ambiguous {
            return None;
        }
        let derivations = example.derivations.each_ref().map(|side| &side.derivation);
        let (start, [first, second]) =
            self.replayer.replay(derivations, example.conflict.column)?;
        let winner = match first.weight(self.grammar).cmp(&second.weight(self.grammar)) {
            Ordering::Greater => Some(Winner { reading: 0, rule: TieRule::Weight }),
            Ordering::Less => Some(Winner { reading: 1, rule: TieRule::Weight }),
            Ordering::Equal => {
                let rule = match example.conflict.kind {
                    Kind::ReduceReduce => TieRule::EarlierArm,
                    _ => TieRule::ReadingOn,
                };
                example.conflict.tie_winner(self.origins).map(|reading| Winner { reading, rule })
            }
        };
        Some(Ambiguity { start, tokens: first.tokens, point: first.point, winner })
    }
}
