//! Rebuilds the grammar with an edit, within a budget.

use super::verdict::{MAX_LOSS_STEPS, signatures, warnings};
use super::{Build, edit, filters, is_ll};
use crate::analysis::Analysis;
use crate::diagnostic::Site;
use crate::diagnostic::origins::Origins;
use crate::explain::causes::{ItemConflict, Signature};
use crate::explain::search::{Budget, Sentences};
use crate::explain::{Edit, Fix, Loss};
use crate::grammar::{Grammar, ProductionId, Resolution, TokenId};
use crate::machine::lookahead;
use crate::machine::options::{Algorithm, Options};
use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The items that all the automata built to check one grammar's fixes may have together.
const MAX_REBUILD_ITEMS: usize = 1_500_000;
/// How many restrictions are tried once those items are scarce.
const EXTRA_REBUILDS: usize = 3;
/// How many times as much a rebuild costs as settling conflicts in the states that there are.
const SETTLING_DIVISOR: usize = 20;
/// The steps for trying larger `k`. An ambiguous grammar uses up as many as it is given.
const MAX_LOOKAHEAD_STEPS: usize = 250_000;
/// What one of those steps costs, in items.
const LOOKAHEAD_STEP: usize = 3;

/// An edited grammar, and what was built of it.
pub(super) struct Trial {
    pub grammar: Grammar,
    pub origins: Origins,
    pub build: Build,
    /// Whether it has the old states, where the algorithm might split some for the new choices.
    pub may_lack_states: bool,
    pub loss: OnceCell<Loss>,
}

pub(in crate::explain) struct Checker<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub origins: &'a Origins,
    pub options: &'a Options,
    pub before: &'a Build,
    /// Whether a rebuild for the latest cause was refused for lack of budget.
    pub ran_out: bool,
    /// In order.
    pub(super) signatures: Vec<Signature>,
    pub(super) warnings: BTreeSet<Site>,
    /// Edits that change the algorithm or add restrictions serve many causes.
    known: Vec<(Edit, Option<Rc<Trial>>)>,
    items: Budget,
    /// How many causes come after this one.
    pub(super) causes_left: usize,
    /// The items that are kept for those: enough to settle two edits each, and once this cause has
    /// had a rebuild, for one of theirs.
    reserve: usize,
    extra_rebuilds: usize,
    lookahead_steps: usize,
    pub(super) loss_steps: Budget,
    pub(super) sentences: OnceCell<Sentences>,
}

impl<'a> Checker<'a> {
    pub fn new(
        grammar: &'a Grammar,
        analysis: &'a Analysis,
        origins: &'a Origins,
        options: &'a Options,
        before: &'a Build,
    ) -> Self {
        Self {
            grammar,
            analysis,
            origins,
            options,
            before,
            ran_out: false,
            signatures: signatures(&before.conflicts, origins),
            warnings: warnings(grammar, analysis, origins, before),
            known: Vec::new(),
            // However large the grammar is, there is room for two tries.
            items: Budget(MAX_REBUILD_ITEMS.max(2 * before.cost)),
            causes_left: 0,
            reserve: 0,
            extra_rebuilds: EXTRA_REBUILDS,
            lookahead_steps: MAX_LOOKAHEAD_STEPS,
            loss_steps: Budget(MAX_LOSS_STEPS),
            sentences: OnceCell::new(),
        }
    }

    pub(super) fn begin_cause(&mut self, causes_left: usize) {
        (self.ran_out, self.causes_left) = (false, causes_left);
        self.reserve = causes_left.saturating_mul(2 * self.before.cost / SETTLING_DIVISOR);
    }

    /// Like [`check`](Self::check), for an edit that is an extra. It does not take what later causes
    /// need for their first proposals, so past that only a few are tried.
    pub(super) fn check_extra(&mut self, edit: Edit, cause: &[ItemConflict]) -> Option<Fix> {
        let is_known = self.known.iter().any(|known| known.0 == edit);
        if is_known || self.items.0 >= self.before.cost.saturating_mul(2 + 3 * self.causes_left) {
            return self.check(edit, cause);
        }
        self.extra_rebuilds = self.extra_rebuilds.checked_sub(1)?;
        let (items, reserve) = (self.items.0, self.reserve);
        let trial = self.rebuild(&edit);
        (self.items.0, self.reserve) = (items, reserve);
        self.judge(edit, &*trial?, cause)
    }

    /// The edit as a fix, if it removes all of `cause` and brings no new conflict.
    pub(super) fn check(&mut self, edit: Edit, cause: &[ItemConflict]) -> Option<Fix> {
        let trial = self.attempt(&edit)?;
        self.judge(edit, &trial, cause)
    }

    /// Rebuilds if the budget allows.
    pub(super) fn attempt(&mut self, edit: &Edit) -> Option<Rc<Trial>> {
        let is_short = self.items.0 < self.before.cost.saturating_mul(1 + self.causes_left);
        if is_short && self.only_settles(edit) {
            return self.settle(edit);
        }
        let is_known = self.known.iter().any(|known| known.0 == *edit);
        if !is_known && self.items.0 < self.before.cost + self.reserve {
            self.ran_out = true;
            return None;
        }
        self.rebuild(edit)
    }

    pub(super) fn rebuild(&mut self, edit: &Edit) -> Option<Rc<Trial>> {
        if let Some((_, trial)) = self.known.iter().find(|known| known.0 == *edit) {
            return trial.clone();
        }
        let declared = self.declare(edit)?;
        let algorithm = edit.algorithm.unwrap_or(self.options.algorithm);
        let trial =
            edit::inline(declared, &edit.inline, algorithm).and_then(|(grammar, origins)| {
                let is_changed = !edit.inline.is_empty() || !edit.restrictions.is_empty();
                (!is_changed || !filters::need_copies(&grammar, algorithm)).then_some(())?;
                let build = self.build(&grammar, algorithm)?;
                Some(Rc::new(Trial {
                    grammar,
                    origins,
                    build,
                    may_lack_states: false,
                    loss: OnceCell::new(),
                }))
            });
        if edit.algorithm.is_some() || !edit.restrictions.is_empty() {
            self.known.push((edit.clone(), trial.clone()));
        }
        trial
    }

    /// `None` if the edit overturns what the author has decided.
    fn declare(&self, edit: &Edit) -> Option<(Grammar, Origins)> {
        let (mut grammar, mut origins) = edit::declare(self.grammar, self.origins, edit);
        filters::restrict(&mut grammar, self.origins, &edit.restrictions)?;
        origins.tokens.resize(grammar.tokens().len(), Default::default());
        let stays = |&(id, token): &(ProductionId, TokenId)| {
            grammar.resolve(id, token) == self.grammar.resolve(id, token)
        };
        self.before.choices.iter().all(stays).then_some((grammar, origins))
    }

    /// Whether the edit can change no move but those of the open conflicts.
    fn only_settles(&self, edit: &Edit) -> bool {
        let algorithm = self.options.algorithm;
        (edit.algorithm.is_none() && edit.inline.is_empty() && edit.restrictions.is_empty())
            && (!is_ll(algorithm) && algorithm.lookahead() <= 1)
            && !algorithm.has_forks(self.grammar)
    }

    /// Stands in for a rebuild where the budget has none for each cause.
    fn settle(&mut self, edit: &Edit) -> Option<Rc<Trial>> {
        if self.items.spend(self.before.cost / SETTLING_DIVISOR).is_none() {
            self.ran_out = true;
            return None;
        }
        let (grammar, origins) = self.declare(edit)?;
        let build = self.before.settled(&grammar, self.analysis);
        // IELR has merged states on the assumption that the shift wins.
        let drops_shift = |conflict: &ItemConflict| {
            conflict
                .endings()
                .any(|id| grammar.resolve(id, conflict.token) == Some(Resolution::Reduce))
        };
        let may_lack_states = self.options.algorithm == Algorithm::Ielr
            && self.before.conflicts.iter().any(drops_shift);
        Some(Rc::new(Trial { grammar, origins, build, may_lack_states, loss: OnceCell::new() }))
    }

    fn build(&mut self, grammar: &Grammar, algorithm: Algorithm) -> Option<Build> {
        let is_edit = algorithm == self.options.algorithm;
        let allowed = if is_edit { lookahead::MAX_STEPS } else { self.lookahead_steps };
        let mut steps = allowed;
        let build = Build::new(grammar, &Options { algorithm, ..self.options.clone() }, &mut steps);
        if !is_edit {
            self.lookahead_steps = steps;
        }
        let cost = build.as_ref().unwrap_or(self.before).cost;
        self.items.spend(cost + LOOKAHEAD_STEP * (allowed - steps));
        self.reserve = self.causes_left.saturating_mul(self.before.cost);
        build
    }

    /// Whether an edit that looks further ahead has been tried, or there are steps to try it with.
    pub(super) fn is_worth_trying(&self, edit: &Edit) -> bool {
        self.lookahead_steps > 0 || self.known.iter().any(|known| known.0 == *edit)
    }
}
