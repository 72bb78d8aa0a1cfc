//! Rules to inline, so that the parser can decide later.

use super::{Checker, edit};
use crate::collections::distinct;
use crate::explain::causes::ItemConflict;
use crate::explain::search::Example;
use crate::explain::{Decision, Derivation, Edit, Fix, Kind, Piece};
use crate::grammar::{ProductionId, RuleId};

/// How many rules around the point, or after it, are inlined together at most.
pub(super) const MAX_DEPTH: usize = 3;

impl Checker<'_> {
    pub(super) fn by_inlining(
        &mut self,
        cause: &[ItemConflict],
        example: &Example<'_>,
    ) -> Option<Fix> {
        let [ours, theirs] = example.derivations.each_ref().map(|side| {
            let productions = match (example.conflict.kind, side.step) {
                (_, Decision::End) => side.derivation.spine(),
                (Kind::FirstFirst, _) => entered_after_point(&side.derivation),
                _ => Vec::new(),
            };
            productions.into_iter().map(|id| self.grammar.production(id).rule).collect::<Vec<_>>()
        });
        let mut sets = Vec::new();
        for depth in 1..=MAX_DEPTH {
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
        self.fewest_to_inline(&sets, cause)
    }

    /// With all the rules of a cycle but one inlined, its left recursion is direct.
    pub(super) fn by_inlining_cycle(&mut self, cycle: &[ProductionId]) -> Option<Fix> {
        let rules: Vec<RuleId> = cycle.iter().map(|&id| self.grammar.production(id).rule).collect();
        let sets = (0..rules.len().min(MAX_DEPTH))
            .map(|kept| [&rules[..kept], &rules[kept + 1..]].concat());
        self.fewest_to_inline(&Vec::from_iter(sets.filter(|set| !set.is_empty())), &[])
    }

    /// The first of `sets` that works, less the rules that it works without.
    fn fewest_to_inline(&mut self, sets: &[Vec<RuleId>], cause: &[ItemConflict]) -> Option<Fix> {
        let mut check = |inline: Vec<RuleId>| self.check(Edit { inline, ..Edit::default() }, cause);
        let mut best = sets.iter().find_map(|set| check(set.clone()))?;
        for rule in best.edit.inline.clone() {
            let others: Vec<RuleId> =
                best.edit.inline.iter().copied().filter(|&it| it != rule).collect();
            if !others.is_empty() && !sets.contains(&others) {
                best = check(others).unwrap_or(best);
            }
        }
        Some(best)
    }
}

/// The productions that begin between the point and the next leaf, the outermost first.
pub(super) fn entered_after_point(derivation: &Derivation) -> Vec<ProductionId> {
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
