//! Proposes edits that remove a cause, and keeps those that a rebuild confirms.

mod check;
mod edit;
mod precedence;

pub use check::MAX_REBUILD_ITEMS;
pub(super) use check::{Checker, lr_cost};

use super::causes::ItemConflict;
use super::search::Example;
use super::{Decision, Derivation, Evidence, Fix, Kind, Piece};
use crate::collections::distinct;
use crate::diagnostic::origins::{Origins, RuleKind};
use crate::grammar::{Grammar, ProductionId, RuleId};
use crate::machine::options::{Algorithm, MAX_LOOKAHEAD};
use std::collections::BTreeSet;

/// How many rules around the point, or after it, are inlined together at most.
const MAX_INLINE_DEPTH: usize = 3;

impl Checker<'_> {
    /// The fixes for `cause`, the best first.
    pub fn fixes(&mut self, cause: &[ItemConflict], example: &Example<'_>) -> Vec<Fix> {
        self.ran_out = false;
        let is_ambiguous = example.evidence == Evidence::Ambiguous;
        let declarations = self.declarations(cause, is_ambiguous);
        if let Some(fix) = self.first_that_works(declarations, cause) {
            return vec![fix];
        }
        let mut fixes = Vec::from_iter(self.lr_algorithm(cause));
        // Neither inlining nor looking further can remove an ambiguity.
        if !is_ambiguous {
            let is_ll = matches!(self.algorithm, Algorithm::Ll(_));
            if fixes.is_empty() || is_ll {
                let inlinings = self.inlinings(example);
                if let Some(fix) = self.first_that_works(inlinings, cause) {
                    fixes.insert(0, fix);
                }
                fixes.extend(self.more_lookahead(cause));
            }
        }
        fixes
    }

    /// The fixes for a cycle of left recursion, which LL cannot parse.
    pub fn left_recursion_fixes(&mut self, cycle: &[ProductionId]) -> Vec<Fix> {
        let rules: Vec<RuleId> = cycle.iter().map(|&id| self.grammar.production(id).rule).collect();
        // With all its rules but one inlined, the recursion is direct.
        let inlinings = (0..rules.len().min(MAX_INLINE_DEPTH))
            .map(|kept| Fix::Inline([&rules[..kept], &rules[kept + 1..]].concat()));
        let inlined = self.first_that_works(inlinings.filter(|_| rules.len() > 1).collect(), &[]);
        let mut fixes = Vec::from_iter(inlined);
        fixes.extend(self.lr_algorithm(&[]));
        fixes
    }

    fn first_that_works(&mut self, fixes: Vec<Fix>, cause: &[ItemConflict]) -> Option<Fix> {
        fixes.into_iter().find(|fix| self.edit_removes(fix, cause))
    }

    fn declarations(&self, cause: &[ItemConflict], is_ambiguous: bool) -> Vec<Fix> {
        let mut fixes = Vec::new();
        if cause[0].operand.is_some() {
            fixes = precedence::proposals(self.grammar, self.origins, cause);
        }
        // Without an ambiguity, always shifting would only cut sentences out of the language.
        if is_ambiguous && matches!(cause[0].kind, Kind::ShiftReduce | Kind::FirstFollow) {
            let endings = cause.iter().filter(|conflict| conflict.first.step == Decision::End);
            let arms = arms(
                self.grammar,
                self.origins,
                endings.filter_map(|conflict| conflict.first.production).collect(),
            );
            fixes.extend((!arms.is_empty()).then_some(Fix::PreferShift(arms)));
        }
        fixes
    }

    /// The weakest LR algorithm with one token of lookahead that helps.
    fn lr_algorithm(&mut self, cause: &[ItemConflict]) -> Option<Fix> {
        use Algorithm::{Ielr, Lalr, Ll, Lr0, Slr};
        let stronger: &[Algorithm] = match self.algorithm {
            Lr0 => &[Slr, Lalr, Ielr],
            Slr | Ll(_) => &[Lalr, Ielr],
            Lalr => &[Ielr],
            _ => &[],
        };
        stronger.iter().find_map(|&algorithm| self.algorithm_removes(algorithm, cause))
    }

    fn more_lookahead(&mut self, cause: &[ItemConflict]) -> Option<Fix> {
        let (family, k): (fn(usize) -> Algorithm, _) = match self.algorithm {
            Algorithm::Ll(k) => (Algorithm::Ll, k),
            Algorithm::LrK(k) => (Algorithm::LrK, k),
            _ => (Algorithm::LrK, 1),
        };
        (k + 1..=MAX_LOOKAHEAD).find_map(|k| self.algorithm_removes(family(k), cause))
    }

    /// Sets of rules whose inlining would put the decision off, the smallest first.
    fn inlinings(&self, example: &Example<'_>) -> Vec<Fix> {
        let [ours, theirs] = example.derivations.each_ref().map(|side| {
            let productions = match (example.conflict.kind, side.step) {
                (_, Decision::End) => side.derivation.spine(),
                (Kind::FirstFirst, _) => entered_after_point(&side.derivation),
                _ => Vec::new(),
            };
            productions.into_iter().map(|id| self.grammar.production(id).rule).collect::<Vec<_>>()
        });
        let mut sets = Vec::new();
        for depth in 1..=MAX_INLINE_DEPTH {
            let (ours, theirs) =
                (&ours[..depth.min(ours.len())], &theirs[..depth.min(theirs.len())]);
            for rules in [ours, theirs, &[ours, theirs].concat()] {
                let mut rules = rules.to_vec();
                rules.retain(|&rule| edit::can_inline(self.grammar, self.origins, rule));
                let rules = distinct(rules);
                if !rules.is_empty() && !sets.contains(&rules) {
                    sets.push(rules);
                }
            }
        }
        sets.into_iter().map(Fix::Inline).collect()
    }
}

/// The productions that begin between the point and the next leaf, the outermost first.
fn entered_after_point(derivation: &Derivation) -> Vec<ProductionId> {
    let after = derivation.pieces[derivation.point()..].iter();
    let opened =
        after.take_while(|piece| !matches!(piece, Piece::Leaf(_))).filter_map(
            |piece| match piece {
                Piece::Open(production) => Some(*production),
                _ => None,
            },
        );
    opened.collect()
}

/// One of `productions` for each arm that they come from. A repetition is not an arm.
fn arms(
    grammar: &Grammar,
    origins: &Origins,
    mut productions: Vec<ProductionId>,
) -> Vec<ProductionId> {
    let mut sites = BTreeSet::new();
    productions.retain(|&id| {
        origins.rules[grammar.production(id).rule.index()].kind != RuleKind::List
            && sites.insert(origins.productions[id.index()].site)
    });
    productions
}
