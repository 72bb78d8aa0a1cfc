//! The last resort: the conflict is left to parse time.

use super::{Checker, arms, is_ll, switch_to};
use crate::collections::distinct;
use crate::diagnostic::notation::Notation;
use crate::explain::causes::ItemConflict;
use crate::explain::search::Example;
use crate::explain::{Edit, Evidence, Fix, Loss, Mark};
use crate::grammar::{ProductionId, Symbol};
use crate::machine::options::Algorithm;
use std::collections::BTreeSet;

/// The most arms that are named where `glr` would do as well.
const MAX_ARMS: usize = 10;

impl Checker<'_> {
    /// This is `None` only if a fork would hang on a condition, or the declarations make a loop.
    pub(super) fn by_forking(
        &mut self,
        cause: &[ItemConflict],
        example: Option<&Example<'_>>,
    ) -> Option<Fix> {
        let algorithm = self.options.algorithm;
        let derivations = example.iter().flat_map(|example| &example.derivations);
        let nearby: Vec<ProductionId> = derivations.flat_map(|it| it.derivation.spine()).collect();
        // LL cannot fork. A weak LR may reduce without end before a token that cannot follow.
        let is_too_weak = is_ll(algorithm) || self.before.is_endless;
        let edit = if is_too_weak {
            let ielr = switch_to(Algorithm::Ielr);
            let trial = self.rebuild(&ielr)?;
            self.fork(ielr, trial.build.conflicts.iter(), &[])
        } else {
            let cells = BTreeSet::from_iter(cause.iter().map(|it| (it.state, it.token)));
            let all = self.before.conflicts.iter();
            let conflicts = all.filter(|it| cells.contains(&(it.state, it.token)));
            self.fork(Edit::default(), conflicts, &nearby)
        };
        // A fork keeps the table as it is, so it needs no rebuild and no budget.
        let keeps_table =
            edit.algorithm.is_none() || algorithm == Algorithm::Ielr || self.is_for_bison();
        let fix = if keeps_table && self.options.families.is_empty() {
            Fix { edit, reading: None, loss: Loss::Impossible, accepts_grammar: false }
        } else {
            let trial = self.rebuild(&edit)?;
            self.judge(edit, &trial, cause)?
        };
        let is_lr = !is_too_weak && !self.is_for_bison();
        let example = example.filter(|example| is_lr && example.evidence == Evidence::Ambiguous);
        let reading = example.and_then(|example| example.conflict.tie_winner(self.origins));
        Some(Fix { reading, ..fix })
    }

    /// Adds to `edit` what forks `conflicts`.
    fn fork<'c>(
        &self,
        mut edit: Edit,
        conflicts: impl Iterator<Item = &'c ItemConflict>,
        nearby: &[ProductionId],
    ) -> Edit {
        let mut endings = distinct(conflicts.flat_map(ItemConflict::endings).collect());
        endings.retain(|&id| !self.grammar.production(id).forks);
        let owners = endings.into_iter().filter_map(|id| self.owner(id, nearby));
        let arms = arms(self.grammar, self.origins, distinct(owners.collect()));
        let is_ielr = edit.algorithm.unwrap_or(self.options.algorithm) == Algorithm::Ielr;
        if self.origins.notation != Notation::Macro || is_ielr && arms.len() > MAX_ARMS {
            edit.algorithm = Some(Algorithm::Glr);
            edit.expected = self.is_for_bison().then_some(self.before.counts);
        } else if !arms.is_empty() {
            edit.marks.push((Mark::Fork, arms));
        }
        edit
    }

    /// The production itself, or for that of a list one of an arm with the list. Equal lists share
    /// their rule, so any such arm would do, but one that is `nearby` makes more sense.
    fn owner(&self, mut production: ProductionId, nearby: &[ProductionId]) -> Option<ProductionId> {
        let (grammar, mut seen) = (self.grammar, BTreeSet::new());
        while self.origins.is_list(grammar, production) {
            let list = grammar.production(production).rule;
            seen.insert(list);
            production = nearby.iter().copied().chain(grammar.productions()).find(|&id| {
                let user = grammar.production(id);
                !seen.contains(&user.rule) && user.symbols.contains(&Symbol::Rule(list))
            })?;
        }
        Some(production)
    }
}
