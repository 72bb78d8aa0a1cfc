//! Going on after a syntax error.
//!
//! Each way to recover only plans, on imagined stacks. The plan becomes a queue of tokens, which
//! the ordinary loop then takes. Every plan consumes some input or ends the parse.
//!
//! An error goes to an `error` arm (`arms`) if one applies. Otherwise an `inquiry` tries changes from
//! the error on (`search`) and before it (`back`), and judges them by how the parse goes on (`rank`) and
//! by the look of the text (`evidence`). `finish` is the last resort. `tuning` has all the numbers.

mod answers;
mod arms;
mod back;
mod budget;
mod cascade;
mod catch;
mod closing;
mod entry;
mod evidence;
mod finish;
mod inquiry;
mod inserted;
mod likeness;
mod plan;
mod rank;
mod repair;
mod search;
mod trying;
mod tuning;

pub use catch::{CatchArm, Catcher, Catches};
pub use entry::{count_steps, recover};

pub(crate) use entry::{Findings, run};

use crate::Span;
use crate::diagnosis::Diagnosis;
use crate::engine::{Parser, Popped};
use crate::error::{Repair, Report};
use crate::source::{Cursor, Lexeme, Source, Token};
use alloc::vec::Vec;
use answers::{LostSeparator, Misreading};
use back::revision::Revision;
use repair::Remedy;
use tuning::MAX_ERRORS_IN_FORK;

/// The fork that is open, by where it began, and the errors that it has met.
#[derive(Default)]
struct OpenFork {
    start: usize,
    errors: usize,
}

impl OpenFork {
    fn record_error(&mut self, start: usize) {
        let earlier = if self.start == start { self.errors } else { 0 };
        *self = Self { start, errors: earlier + 1 };
    }
}

#[derive(Default)]
struct Recovery {
    /// The syntax errors so far.
    reports: Vec<Report>,
    diagnosis: Diagnosis,
    arms: arms::Arms,
    repairs: repair::Repairs,
    inserted: inserted::Insertions,
    misreading: Misreading,
    /// Whether the sink builds a tree, and the revision that is due for it.
    has_tree: bool,
    revision: Option<Revision>,
    /// The error at this point, which waits for the tokens before it to be taken.
    postponed: Option<(Cursor, Report)>,
    /// Where the last error was that has been dealt with.
    last_position: Option<usize>,
    open_fork: OpenFork,
    cascade: cascade::Cascade,
}

impl Recovery {
    /// Deals with the syntax error at which the parser stands, or gives `None` if the parse cannot go on.
    #[cold]
    fn recover(&mut self, parser: &mut Parser, source: &mut dyn Source) -> Option<Popped> {
        let position = parser.lookahead.queue.cursor.position;
        parser.lookahead.queue.is_draining = false;
        let popped = self.repair(parser, source)?;
        if source.bytes().is_some() {
            self.diagnosis.blame.note_resumption(position, parser);
        }
        Some(popped)
    }

    fn repair(&mut self, parser: &mut Parser, source: &mut dyn Source) -> Option<Popped> {
        let mut report = self.describe(parser, source);
        if report.is_too_ambiguous() {
            self.reports.push(report);
            return None;
        }
        let lost_separator = catch_up(parser, source, &report);
        // A plan may consume only the empty tokens of `layout`, or fail on the answer of a condition.
        // The next error is then at the same place, and must not be dealt with in the same way.
        let is_repeated = self.last_position == Some(parser.lookahead.queue.cursor.position);
        let completion =
            if is_repeated { None } else { finish::complete_open_readings(parser, source) };
        // Bad indentation loses no token, so no construct need be given up for it.
        let tries_arms = parser.tables.error_token.is_some()
            && !report.is_indentation()
            && !is_repeated
            && completion.is_none();
        // An `error` arm may pop the tokens that were read ahead, so they go on the stack first.
        if !parser.lookahead.queue.is_empty() && completion.is_none() {
            self.open_fork.record_error(parser.before);
            if tries_arms || is_in_fork(parser) && self.open_fork.errors >= MAX_ERRORS_IN_FORK {
                return self.postpone(parser, report);
            }
        }
        let last_position = self.last_position.replace(parser.lookahead.queue.cursor.position);
        // The answer of a condition may cut a repair short.
        if let Some(last) = self.reports.last_mut().filter(|_| parser.lookahead.is_at_answer()) {
            last.forget_repairs_after(report.span.start);
            self.inserted.forget_after(report.span.start);
            self.repairs.history.close_until(report.span.start);
        }
        let is_misread = self.misreading.recurs(parser, source, &report);
        let is_explained = self.repairs.explains(&report) || is_misread;
        let follows = self.cascade.follows(parser, source, &report) || is_explained;
        let is_explained = is_explained || follows && self.cascade.is_in_unended_token;
        if tries_arms && let Some(popped) = self.take_error_arm(parser, source, &mut report) {
            self.repairs.history.close_until(parser.lookahead.queue.cursor.position);
            self.record(report, is_explained);
            return Some(popped);
        }
        let must_delete = is_repeated && parser.lookahead.is_at_answer();
        let has_wrong_answer = is_misread || lost_separator.is_some();
        let completion = completion.or_else(|| {
            has_wrong_answer
                .then(|| self.misreading.plan(parser, source, lost_separator, &mut report))?
        });
        let plan = completion.map(Remedy::from).or_else(|| {
            self.repairs.plan(parser, source, &mut report, must_delete, self.cascade.effort())
        });
        if plan.is_none() && !parser.lookahead.queue.is_empty() {
            self.last_position = last_position;
            return self.postpone(parser, report);
        }
        let at = parser.lookahead.queue.cursor;
        let plan = plan
            .or_else(|| Some(finish::leave_dead_end(&mut parser.simulator(source), at)?.into()));
        let popped = plan.map(|remedy| self.carry_out(remedy, parser, source, &mut report));
        self.record(report, follows && popped.is_some());
        popped
    }

    /// The report of the error at which the parser stands, which may have been postponed.
    fn describe(&mut self, parser: &mut Parser, source: &mut dyn Source) -> Report {
        self.report_passed_error(parser);
        let mut postponed =
            self.postponed.take().filter(|(at, _)| *at == parser.lookahead.queue.cursor);
        // The search for a repair may have used up the budget. That error then stays unrepaired.
        if parser.lookahead.is_too_ambiguous() {
            self.reports.extend(postponed.take().map(|(_, report)| report));
        }
        postponed.map_or_else(|| self.diagnosis.report(parser, source), |(_, report)| report)
    }

    fn carry_out(
        &mut self,
        Remedy { mut plan, amendment }: Remedy,
        parser: &mut Parser,
        source: &mut dyn Source,
        report: &mut Report,
    ) -> Popped {
        plan.imply(parser, source);
        self.cascade.note(parser, source, &plan);
        self.repairs.history.note(parser, &plan, amendment.as_ref());
        let supplies = |closer| match &amendment {
            Some(amendment) => amendment.inserts(closer),
            None => plan.inserted().any(|it| it == closer),
        };
        report.is_closed_later = report.opener.is_some_and(|opener| !supplies(opener.closer));
        let revised = amendment.as_ref().filter(|_| self.has_tree);
        self.revision = revised.map(|amendment| Revision::new(parser, amendment, &plan));
        let count = plan.inserted().count();
        let popped = plan.carry_out(parser, report);
        if let Some(revision) = &mut self.revision {
            revision.replaced = report.repairs.len();
        }
        // Tokens that only move the parser, or a line, to another place would mislead.
        if amendment.is_some() || report.is_indentation() {
            report.described = 0;
        }
        self.inserted.note(parser, count);
        popped
    }

    fn record(&mut self, report: Report, follows_from_last: bool) {
        match self.reports.last_mut() {
            Some(cause) if follows_from_last => cause.absorb(report),
            _ => self.reports.push(report),
        }
    }

    /// Keeps a postponed error that the parser has got past. The reading that it took may have had
    /// another use for a soft token there, but the input is invalid all the same.
    fn report_passed_error(&mut self, parser: &Parser) {
        let position = parser.lookahead.queue.cursor.position;
        let passed = self.postponed.take_if(|(at, _)| at.position < position);
        self.reports.extend(passed.map(|(_, report)| report));
    }

    /// Has the tokens in the queue taken first, by the best reading so far.
    fn postpone(&mut self, parser: &mut Parser, report: Report) -> Option<Popped> {
        parser.lookahead.queue.is_draining = true;
        self.postponed = Some((parser.lookahead.queue.cursor, report));
        Some(Popped::default())
    }

    fn take_error_arm(
        &mut self,
        parser: &mut Parser,
        source: &mut dyn Source,
        report: &mut Report,
    ) -> Option<Popped> {
        let (kind, at) = (parser.tables.error_token?, parser.lookahead.queue.cursor);
        let arm = self.arms.find(&mut parser.simulator(source), at)?;
        let end = arm.skipped_to.unwrap_or(parser.before);
        let (popped, start) = plan::pop(parser, arm.height);
        let start = start.unwrap_or(arm.start).min(end);
        if start < end {
            report.repairs.push(Repair::Delete { span: Span { start, end } });
        }
        (report.skipped, report.described) = (arm.skipped, report.repairs.len());
        report.is_closed_later = report.opener.is_some();
        parser
            .lookahead
            .queue
            .push_back(Token { lexeme: Lexeme { kind, start, end }, read_at: None });
        arm.rest.queue(parser, report);
        Some(popped)
    }
}

/// Makes the stack catch up with the reductions that the sink has had for a wrong answer. A separator
/// that they bar can be found only before that.
fn catch_up(
    parser: &mut Parser,
    source: &mut dyn Source,
    report: &Report,
) -> Option<LostSeparator> {
    if !parser.lookahead.queue.is_empty() {
        return None;
    }
    let (at, is_ahead) = (parser.lookahead.queue.cursor, parser.conditions.is_ahead());
    let lost = is_ahead.then(|| LostSeparator::find(&mut parser.simulator(source), at)).flatten();
    parser.make_shared_moves(report.span.start);
    lost
}

fn is_in_fork(parser: &Parser) -> bool {
    parser.tables.is_general() && !parser.lookahead.queue.is_empty()
}
