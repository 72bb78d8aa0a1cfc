//! Rebuilds the grammar with a fix, within a budget.

use super::edit;
use crate::analysis::{Analysis, cycles};
use crate::collections::distinct;
use crate::diagnostic::origins::Origins;
use crate::explain::Fix;
use crate::explain::causes::{self, ItemConflict, Signature};
use crate::grammar::Grammar;
use crate::lr::Table;
use crate::machine::attempt::{Attempt, LrAttempt};
use crate::machine::lookahead;
use crate::machine::options::Algorithm;

/// The items that all the automata built to check one grammar's fixes may have together.
pub const MAX_REBUILD_ITEMS: usize = 2_000_000;
/// What a production or an item conflict adds to the cost of a rebuild, in items.
const OVERHEAD: usize = 10;
/// The steps for trying one larger `k`. An ambiguous grammar uses up as many as it is given.
const LOOKAHEAD_TRIAL_STEPS: usize = 500_000;

/// What is wrong with a grammar, in order; `None` for anything worse than conflicts.
type Conflicts = Option<Vec<Signature>>;

pub(in crate::explain) struct Checker<'a> {
    pub grammar: &'a Grammar,
    pub origins: &'a Origins,
    pub algorithm: Algorithm,
    /// Whether a rebuild for the latest cause was refused for lack of budget.
    pub ran_out: bool,
    /// In order.
    before: Vec<Signature>,
    other_algorithms: Vec<(Algorithm, Conflicts)>,
    /// What the next rebuild is expected to cost.
    price: usize,
    items_left: usize,
    /// For the edits to a grammar that already looks several tokens ahead.
    lookahead_steps_left: usize,
}

pub(in crate::explain) fn lr_cost(table: &Table<'_>) -> usize {
    table.rows.iter().map(|row| table.cores.states[row.core].item_count()).sum()
}

impl<'a> Checker<'a> {
    /// `item_conflicts` are all that the grammar has, and `price` is the size of its automaton.
    pub fn new(
        grammar: &'a Grammar,
        origins: &'a Origins,
        algorithm: Algorithm,
        item_conflicts: &[ItemConflict],
        price: usize,
    ) -> Self {
        Self {
            grammar,
            origins,
            algorithm,
            ran_out: false,
            before: signatures(item_conflicts, origins),
            other_algorithms: Vec::new(),
            price,
            items_left: MAX_REBUILD_ITEMS.max(price + 1),
            lookahead_steps_left: lookahead::MAX_STEPS,
        }
    }

    /// Whether the edit removes all of `cause`, and brings no new conflict.
    pub(super) fn edit_removes(&mut self, fix: &Fix, cause: &[ItemConflict]) -> bool {
        if !self.can_afford() {
            return false;
        }
        let Some((grammar, origins)) = edit::apply(self.grammar, self.origins, fix, self.algorithm)
        else {
            return false;
        };
        let remaining = self.rebuild(&grammar, &origins, self.algorithm);
        let is_old = |signature| self.before.binary_search(signature).is_ok();
        remaining
            .as_ref()
            .is_some_and(|after| self.is_cured(after, cause) && after.iter().all(is_old))
    }

    pub(super) fn algorithm_removes(
        &mut self,
        algorithm: Algorithm,
        cause: &[ItemConflict],
    ) -> Option<Fix> {
        let index =
            self.other_algorithms.iter().position(|known| known.0 == algorithm).or_else(|| {
                let remaining = self
                    .can_afford()
                    .then(|| self.rebuild(self.grammar, self.origins, algorithm))?;
                self.other_algorithms.push((algorithm, remaining));
                Some(self.other_algorithms.len() - 1)
            })?;
        let after = self.other_algorithms[index].1.as_ref()?;
        // LL and LR meet one fault in different places, so between them only a clean build counts.
        let is_ll = |algorithm| matches!(algorithm, Algorithm::Ll(_));
        let is_comparable = is_ll(algorithm) == is_ll(self.algorithm);
        (after.is_empty() || is_comparable && self.is_cured(after, cause))
            .then_some(Fix::Algorithm { algorithm, accepts_grammar: after.is_empty() })
    }

    fn is_cured(&self, after: &[Signature], cause: &[ItemConflict]) -> bool {
        cause.iter().all(|conflict| after.binary_search(&conflict.signature(self.origins)).is_err())
    }

    fn can_afford(&mut self) -> bool {
        let is_affordable = self.items_left > self.price;
        self.ran_out |= !is_affordable;
        is_affordable
    }

    fn rebuild(&mut self, grammar: &Grammar, origins: &Origins, algorithm: Algorithm) -> Conflicts {
        self.spend(OVERHEAD * grammar.productions().len());
        let analysis = Analysis::new(grammar);
        if !cycles(grammar, &analysis).is_empty() {
            return None;
        }
        let is_edit = algorithm == self.algorithm;
        let steps =
            if is_edit { &mut self.lookahead_steps_left } else { &mut { LOOKAHEAD_TRIAL_STEPS } };
        let (item_conflicts, size, ends) = match Attempt::within(grammar, algorithm, steps) {
            Attempt::Lr(LrAttempt { table, conflicts }) => {
                let ends = !conflicts.is_empty() || table.endless_reduction(&analysis).is_none();
                (causes::of_lr(&table, &conflicts), lr_cost(&table), ends)
            }
            Attempt::Ll(descent) => (
                causes::of_ll(grammar, &descent.conflicts),
                OVERHEAD * descent.machine.states.len(),
                true,
            ),
            Attempt::LeftRecursive(_) => return None,
            Attempt::TooLarge(_) => (Vec::new(), MAX_REBUILD_ITEMS, false),
        };

        self.spend(OVERHEAD * item_conflicts.len() + size);
        ends.then(|| signatures(&item_conflicts, origins))
    }

    fn spend(&mut self, items: usize) {
        self.items_left = self.items_left.saturating_sub(items);
    }
}

fn signatures(item_conflicts: &[ItemConflict], origins: &Origins) -> Vec<Signature> {
    distinct(item_conflicts.iter().map(|conflict| conflict.signature(origins)).collect())
}
