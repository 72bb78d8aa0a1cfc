//! Going on after a syntax error.
//!
//! Each way to recover only plans, on imagined stacks. The plan becomes a queue of tokens, which
//! the ordinary loop then takes. Every plan consumes some input or ends the parse.

mod arms;
mod backtrack;
mod budget;
mod cascade;
mod catch;
mod closing;
mod entry;
mod finish;
mod plan;
mod rank;
mod repair;
mod search;

pub use catch::{CatchArm, Catcher, Catches};
pub use entry::{count_steps, recover};

pub(crate) use entry::{Findings, run};

use crate::Span;
use crate::diagnosis::Diagnosis;
use crate::engine::{Parser, Popped};
use crate::error::{Repair, Report};
use crate::lookahead::{Configuration, Simulator};
use crate::source::{Context, Cursor, Lexeme, Source, Token};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::Insertion;

/// A repair is good once this many tokens in a row are taken after it. The empty ones of `layout` do
/// not count, as the repair itself may have made them.
const TOKENS_TO_CONFIRM: u8 = 3;

/// Each error has the readings of an open fork followed again. At this many, the best one stands.
const MAX_ERRORS_IN_FORK: usize = 4;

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
        let mut postponed =
            self.postponed.take().filter(|(at, _)| *at == parser.lookahead.queue.cursor);
        // The search for a repair may have used up the budget. That error then stays unrepaired.
        if parser.lookahead.is_too_ambiguous() {
            self.reports.extend(postponed.take().map(|(_, report)| report));
        }
        let mut report =
            postponed.map_or_else(|| self.diagnosis.report(parser, source), |(_, report)| report);
        if report.is_too_ambiguous() {
            self.reports.push(report);
            return None;
        }
        if parser.lookahead.queue.is_empty() {
            parser.make_shared_moves(report.span.start);
        }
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
            self.repairs.forget_from(report.span.start);
        }
        let is_explained = self.repairs.explains(&report);
        let follows = self.cascade.follows(parser, source, &report) || is_explained;
        if tries_arms && let Some(popped) = self.take_error_arm(parser, source, &mut report) {
            self.repairs.note(&report);
            self.record(report, is_explained);
            return Some(popped);
        }
        let must_delete = is_repeated && parser.lookahead.is_at_answer();
        let plan = completion.or_else(|| {
            self.repairs.plan(parser, source, &mut report, must_delete, self.cascade.effort())
        });
        if plan.is_none() && !parser.lookahead.queue.is_empty() {
            self.last_position = last_position;
            return self.postpone(parser, report);
        }
        let at = parser.lookahead.queue.cursor;
        let plan = plan.or_else(|| finish::leave_dead_end(&mut parser.simulator(source), at));
        let popped = plan.map(|plan| {
            let (plan, as_in_tree) =
                if plan.replays { (plan.with_placeholders(), Some(plan)) } else { (plan, None) };
            self.cascade.note(parser, source, &plan);
            self.repairs.carry_out(plan, as_in_tree, parser, &mut report)
        });
        self.record(report, follows && popped.is_some());
        popped
    }

    fn record(&mut self, report: Report, follows_from_last: bool) {
        match self.reports.last_mut() {
            Some(cause) if follows_from_last => cause.absorb(report),
            _ => self.reports.push(report),
        }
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

fn is_in_fork(parser: &Parser) -> bool {
    parser.tables.is_general() && !parser.lookahead.queue.is_empty()
}

/// The configurations that inserting each token leads to, for the tokens that recovery may insert.
fn insertions(
    simulator: &mut Simulator,
    config: Configuration,
    found: &mut dyn FnMut(Kind, Configuration),
) {
    for token in simulator.tables.kinds() {
        if simulator.tables.insertion(token) != Insertion::Impossible {
            simulator.feed(config, token, &mut |next, _| found(token, next));
        }
    }
}

/// The point after deleting a token from `at` to `after`, as if the text had never had it. It then
/// does not change the lexer's mode either.
fn without_token(simulator: &mut Simulator, kind: Kind, at: Cursor, after: Cursor) -> Cursor {
    let mut after = simulator.source.after_deleting(kind, at, after);
    after.context.modes = at.context.modes;
    after
}

/// The key of a configuration at a point of the input, with room for four more bits.
fn key(config: Configuration, at: Cursor, extra: u8) -> (u64, u64) {
    let stack = (config.below as u64) << 20
        | u64::from(config.state) << 4
        | u64::from(extra)
        | u64::from(config.is_split) << 63;
    // A cursor does not fit in 64 bits. If two meet, a search only misses one repair.
    let Context { modes, blocks, brackets, phase } = at.context;
    let mix = |hash: u64, part: u32| (hash ^ u64::from(part)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (
        stack,
        at.position as u64 ^ [modes.0, blocks.0, brackets.0, phase as u32].into_iter().fold(0, mix),
    )
}
