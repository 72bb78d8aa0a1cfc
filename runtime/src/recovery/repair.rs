//! Finds a repair for an error that no `error` arm takes, within the budgets of the parse.

use super::back::amendment::Amendment;
use super::back::history::History;
use super::back::trail::Site;
use super::budget::Budget;
use super::cascade::Effort;
use super::evidence::margins::Margins;
use super::evidence::quotes::Quotes;
use super::evidence::realign;
use super::inquiry::Inquiry;
use super::plan::{Edit, Plan};
use super::rank::next_error;
use super::search::Search;
use super::tuning::{
    CELLS_PER_STEP, FINDING_STEPS_PER_BYTE, IMPROVING_STEPS_PER_BYTE, MIN_IMPROVING_STEPS,
    MIN_STEPS_PER_TOKEN, TOKENS_TO_CONFIRM, TOKENS_TO_END_GARBAGE, cost,
};
use super::{finish, is_in_fork};
use crate::engine::Parser;
use crate::error::Report;
use crate::lookahead::{Configuration, Simulator};
use crate::source::{Cursor, Source};
use alloc::vec::Vec;
use sentential_format::kind::Kind;

#[derive(Default)]
pub(super) struct Repairs {
    /// For finding any repair, and for finding a better one, which must not starve that.
    finding: Budget<FINDING_STEPS_PER_BYTE>,
    improving: Budget<IMPROVING_STEPS_PER_BYTE>,
    pub history: History,
    /// The errors before this come of a mistake that has been reported, and not repaired.
    explained_until: usize,
    quotes: Quotes,
}

/// What the parser is to do, and the change before the error that this stands for, if any.
pub(super) struct Remedy {
    pub plan: Plan,
    pub amendment: Option<Amendment>,
}

impl From<Plan> for Remedy {
    fn from(plan: Plan) -> Self {
        Self { plan, amendment: None }
    }
}

impl Repairs {
    /// Whether an earlier mistake accounts for this error.
    pub fn explains(&self, report: &Report) -> bool {
        report.span.start < self.explained_until && !report.is_unended()
    }

    pub fn plan(
        &mut self,
        parser: &mut Parser,
        source: &mut dyn Source,
        report: &mut Report,
        must_delete: bool,
        effort: Effort,
    ) -> Option<Remedy> {
        let (mut at, is_in_fork) = (parser.lookahead.queue.cursor, is_in_fork(parser));
        let may_look_back = parser.lookahead.queue.is_empty() && !must_delete;
        let (mut simulator, configs) = parser.at_cursor(source);
        let (simulator, mut edits) = (&mut simulator, Vec::new());
        let (error, after) = simulator.read_run(&configs, at);
        if must_delete && error.kind != Kind::END {
            edits.push(Edit::Delete(error));
            at = simulator.source.after_deleting(error.kind, at, after);
        }
        // A fork that the input has opened is settled before anything is closed or skipped.
        let single = configs.first().copied().filter(|_| !is_in_fork);
        let (found, confirming) = match effort {
            Effort::Skip if single.is_some() => (None, TOKENS_TO_END_GARBAGE),
            Effort::Full => {
                (self.search(simulator, (&configs, at), may_look_back, report), TOKENS_TO_CONFIRM)
            }
            _ => {
                let mut search = Search::new(simulator, (&configs, at), Margins::default(), None);
                let found = search.find(simulator, cost::TWO_CHANGES, least_steps(simulator));
                (found.map(|it| search.plan(it).into()), TOKENS_TO_END_GARBAGE)
            }
        };
        let mut remedy = found.or_else(|| {
            let plan = finish::resynchronize(simulator, single?, at, confirming)?;
            Some(plan.into())
        })?;
        remedy.plan.edits.splice(..0, edits);
        Some(remedy)
    }

    fn search(
        &mut self,
        simulator: &mut Simulator,
        (configs, at): (&[Configuration], Cursor),
        may_look_back: bool,
        report: &mut Report,
    ) -> Option<Remedy> {
        let (started, least) = (simulator.steps(), least_steps(simulator));
        let error = simulator.read(configs, at).0;
        // Too few steps to find anything are saved up.
        let improving =
            Some(self.improving.steps(at)).filter(|&it| it >= least.max(MIN_IMPROVING_STEPS));
        // An amendment copies the stack.
        let copying = simulator.stacks.real.len() / CELLS_PER_STEP;
        let looks_back = may_look_back
            && simulator.source.bytes().is_some()
            && improving.is_some_and(|steps| steps > copying);
        let site = Site {
            at,
            error,
            horizon: realign::horizon(simulator, error, at),
            history: &self.history,
            limit: 0,
        };
        let (margins, suspect) = Margins::of_stack(simulator, simulator.stacks.real.len(), at);
        let mut inquiry = Inquiry {
            search: Search::new(
                simulator,
                (configs, at),
                margins.clone(),
                improving.map(|_| &self.quotes),
            ),
            quotes: &self.quotes,
            site,
            margins,
            looks_back,
            finding: self.finding.steps(at).max(least),
            improving: improving.unwrap_or(0),
            found: 0,
            unusable: None,
        };
        let remedy = inquiry.best_remedy(simulator, suspect, report);
        let Inquiry { found, unusable, .. } = inquiry;
        let amendment = remedy.as_ref().and_then(|remedy| remedy.amendment.as_ref());
        let copied = amendment.map_or(0, |_| copying);
        if let Some(amendment) = amendment.or(unusable.as_ref()) {
            report.cause = amendment.cause;
        }
        // The errors that such an amendment would have avoided are not reported.
        if let (None, Some(unusable)) = (amendment, unusable)
            && error.start >= self.explained_until
        {
            self.explained_until = next_error(simulator, unusable.trail.end);
        }
        self.finding.spend(found, at);
        self.improving.spend(simulator.steps() - started - found + copied, at);
        remedy
    }
}

/// However few steps are left, a search gets about as many as it takes to try every single edit.
fn least_steps(simulator: &Simulator) -> usize {
    MIN_STEPS_PER_TOKEN * simulator.tables.tokens.len()
}
