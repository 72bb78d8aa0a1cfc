//! Proposes edits that remove a cause, and keeps those that a rebuild confirms.

mod build;
mod check;
mod edit;
mod filters;
mod forks;
mod inlining;
mod operators;
mod precedence;
mod preference;
mod restrictions;
mod verdict;

pub(super) use build::Build;
pub(super) use check::Checker;

use super::causes::ItemConflict;
use super::search::Example;
use super::{Edit, Evidence, Fix};
use crate::diagnostic::notation::Notation;
use crate::diagnostic::origins::Origins;
use crate::grammar::{Grammar, ProductionId};
use crate::machine::options::{Algorithm, MAX_LOOKAHEAD};
use std::collections::BTreeSet;

impl Checker<'_> {
    /// The fixes for `cause`, the best first. `causes_left` counts this one too.
    pub fn fixes(
        &mut self,
        cause: &[ItemConflict],
        example: &Example<'_>,
        causes_left: usize,
    ) -> Vec<Fix> {
        self.begin_cause(causes_left - 1);
        let mut fixes = self.without_restrictions(cause, example);
        let has_remedy = fixes.iter().any(|fix| {
            let looks_further = fix.edit.algorithm.is_some_and(|it| it.lookahead() > 1);
            !fix.loses_inputs() && !fix.edit.forks() && !looks_further
        });
        fixes.extend(self.by_restriction(cause, example, has_remedy));
        fixes.sort_by_key(Fix::loses_inputs);
        fixes
    }

    fn without_restrictions(&mut self, cause: &[ItemConflict], example: &Example<'_>) -> Vec<Fix> {
        let is_ambiguous = example.evidence == Evidence::Ambiguous;
        let is_done = |fixes: &[Fix]| fixes.iter().any(|fix| !fix.loses_inputs());
        let mut fixes = Vec::from_iter(self.by_precedence(cause, example));
        // Without an ambiguity, a preference could only cut sentences out of the language.
        if is_ambiguous && fixes.is_empty() {
            fixes = self.by_preference(cause, example);
        }
        if is_done(&fixes) {
            return fixes;
        }
        fixes.extend(self.by_lr_algorithm(cause));
        // Neither inlining nor looking further can remove an ambiguity.
        if !is_ambiguous && (!is_done(&fixes) || is_ll(self.options.algorithm)) {
            fixes.splice(..0, self.by_inlining(cause, example));
            fixes.extend(self.by_lookahead(cause));
        }
        self.with_last_resort(fixes, cause, Some(example))
    }

    /// The fixes for a cycle of left recursion, which LL cannot parse.
    pub fn left_recursion_fixes(&mut self, cycle: &[ProductionId]) -> Vec<Fix> {
        let fixes = self.by_inlining_cycle(cycle).into_iter().chain(self.by_lr_algorithm(&[]));
        self.with_last_resort(fixes.collect(), &[], None)
    }

    fn with_last_resort(
        &mut self,
        mut fixes: Vec<Fix>,
        cause: &[ItemConflict],
        example: Option<&Example<'_>>,
    ) -> Vec<Fix> {
        if fixes.iter().all(Fix::loses_inputs) {
            fixes.extend(self.by_forking(cause, example).filter(|fix| !fixes.contains(fix)));
        }
        fixes.sort_by_key(Fix::loses_inputs);
        fixes
    }

    /// The weakest LR algorithm with one token of lookahead that helps, and for LL the default.
    fn by_lr_algorithm(&mut self, cause: &[ItemConflict]) -> Option<Fix> {
        use Algorithm::{Ielr, Lalr, Ll, Lr0, Slr};
        let stronger: &[Algorithm] = match self.options.algorithm {
            Lr0 => &[Slr, Lalr, Ielr],
            Slr => &[Lalr, Ielr],
            Lalr | Ll(_) => &[Ielr],
            _ => &[],
        };
        stronger.iter().find_map(|&algorithm| self.check(switch_to(algorithm), cause))
    }

    fn by_lookahead(&mut self, cause: &[ItemConflict]) -> Option<Fix> {
        let algorithm = self.options.algorithm;
        let family = if is_ll(algorithm) { Algorithm::Ll } else { Algorithm::LrK };
        (algorithm.lookahead() + 1..=MAX_LOOKAHEAD).find_map(|k| {
            let edit = switch_to(family(k));
            (!self.is_for_bison() && self.is_worth_trying(&edit))
                .then(|| self.check(edit, cause))?
        })
    }

    /// Whether the advice must be fit for Bison, which looks only one token ahead.
    fn is_for_bison(&self) -> bool {
        use Algorithm::{Ielr, Lalr, Lr1};
        self.origins.notation == Notation::Bison
            && matches!(self.options.algorithm, Lalr | Ielr | Lr1)
    }
}

fn is_ll(algorithm: Algorithm) -> bool {
    matches!(algorithm, Algorithm::Ll(_))
}

fn switch_to(algorithm: Algorithm) -> Edit {
    Edit { algorithm: Some(algorithm), ..Edit::default() }
}

/// One of `productions` for each arm that they come from. A repetition is not an arm.
fn arms(
    grammar: &Grammar,
    origins: &Origins,
    mut productions: Vec<ProductionId>,
) -> Vec<ProductionId> {
    let mut sites = BTreeSet::new();
    productions.retain(|&id| {
        !origins.is_list(grammar, id) && sites.insert(origins.productions[id.index()].site)
    });
    productions
}
