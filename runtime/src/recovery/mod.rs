//! Going on after a syntax error.
//!
//! Each way to recover only plans, on imagined stacks. The plan becomes a queue of tokens, which
//! the ordinary loop then takes. Every plan consumes some input or ends the parse.

#![allow(unexpected_cfgs, reason = "cargo-fuzz sets `fuzzing`")]

mod arms;
mod entry;
mod finish;
mod rank;
mod search;

pub use entry::{count_steps, recover};

use crate::Span;
use crate::driver::{
    Configuration, Outcome, Parser, Path, Simulator, Stop, Token, Top, run_silently,
};
use crate::error::{Repair, Report};
use crate::source::{Cursor, END, Lexeme, Source};
use alloc::vec::Vec;
use sentential_format::tables::Insertion;

/// The most steps that the search for one repair may take. Its memory is bounded with them.
/// An instrumented search of the full size would leave a fuzzer only a few inputs a second.
const MAX_STEPS_PER_ERROR: usize = if cfg!(fuzzing) { 3_000 } else { 500_000 };
/// The searches of a parse share this many steps, and earn more as the input is consumed, so that
/// their time is linear in it.
const FIRST_STEPS: usize = 4 * MAX_STEPS_PER_ERROR;
const STEPS_PER_BYTE: usize = 32;
/// However many are left, a search gets this many steps for each token of the grammar, which is
/// about what it takes to try every single edit.
const MIN_STEPS_PER_TOKEN: usize = 32;
/// A repair is good once this many tokens in a row are taken after it. The empty ones of `layout` do
/// not count, as the repair itself may have made them.
const TOKENS_TO_CONFIRM: u8 = 3;

/// Each error has the readings of an open fork followed again. At this many, the best one stands.
const MAX_ERRORS_IN_FORK: usize = 4;

/// One step of a plan.
#[derive(Clone, Copy)]
enum Edit {
    Insert(u16),
    Delete(Lexeme),
    /// Take the token that was read at the cursor.
    Keep(Lexeme, Cursor),
}

struct Plan {
    edits: Vec<Edit>,
    /// Where reading goes on.
    cursor: Cursor,
}

/// What became of a syntax error.
#[derive(Default)]
pub(crate) struct Resumption {
    /// `None` if the same error will come again.
    pub report: Option<Report>,
    /// The symbols whose values must be dropped, the topmost first.
    pub discarded: Vec<u16>,
    pub is_stuck: bool,
}

#[derive(Default)]
pub(crate) struct Recovery {
    arms: arms::Arms,
    /// The steps that searches have taken.
    spent: usize,
    /// The error at this point, which waits for the tokens before it to be taken.
    postponed: Option<(Cursor, Report)>,
    /// Where the last error was that has been dealt with.
    last_position: Option<usize>,
    /// Where the fork that is open began, and how many errors it has met.
    fork: (usize, usize),
}

impl Recovery {
    #[cold]
    pub fn recover(&mut self, parser: &mut Parser, source: &mut dyn Source) -> Resumption {
        let postponed = self.postponed.take().filter(|(at, _)| *at == parser.cursor);
        let mut report = postponed.map_or_else(|| parser.report(source), |(_, report)| report);
        if report.is_too_ambiguous() {
            return Resumption { report: Some(report), discarded: Vec::new(), is_stuck: true };
        }
        parser.path = Path::Slow;
        if parser.queue.is_empty() {
            parser.make_shared_moves(report.span.start);
        }
        // A plan may consume only the empty tokens of `layout`, or fail on the answer of a condition.
        // The next error is then at the same place, and must not be dealt with in the same way.
        let is_repeated = self.last_position == Some(parser.cursor.position);
        // Bad indentation loses no token, so no construct need be given up for it.
        let tries_arms =
            parser.tables.error_token.is_some() && !report.is_indentation() && !is_repeated;
        // An `error` arm may pop the tokens that were read ahead, so they go on the stack first.
        if !parser.queue.is_empty() && (tries_arms || self.tires_of_fork(parser)) {
            return self.postpone(parser, report);
        }
        let last_position = self.last_position.replace(parser.cursor.position);
        if tries_arms && let Some(discarded) = self.take_error_arm(parser, source, &mut report) {
            return Resumption { report: Some(report), discarded, is_stuck: false };
        }
        let must_delete = is_repeated && parser.is_at_wrong_answer();
        let is_stuck = self.repair(parser, source, &mut report, must_delete).is_none();
        if is_stuck && is_in_fork(parser) {
            self.last_position = last_position;
            return self.postpone(parser, report);
        }
        Resumption { report: Some(report), discarded: Vec::new(), is_stuck }
    }

    /// Has the tokens in the queue taken first, by the best reading so far.
    fn postpone(&mut self, parser: &mut Parser, report: Report) -> Resumption {
        (parser.path, self.postponed) = (Path::Draining, Some((parser.cursor, report)));
        Resumption::default()
    }

    fn tires_of_fork(&mut self, parser: &Parser) -> bool {
        let (start, count) = self.fork;
        self.fork = (parser.before, if start == parser.before { count + 1 } else { 1 });
        is_in_fork(parser) && self.fork.1 >= MAX_ERRORS_IN_FORK
    }

    /// The syntax errors in the rest of the input, for when the values are lost.
    #[cold]
    pub fn remaining_errors(
        &mut self,
        parser: &mut Parser,
        source: &mut dyn Source,
    ) -> Vec<Report> {
        match parser.interrupted {
            Some((Outcome::Accepted, _)) => return Vec::new(),
            Some((Outcome::TooDeep, lexeme)) => {
                return [Report::too_deep(parser.tables, lexeme)].into();
            }
            _ => {}
        }
        let mut reports = Vec::new();
        loop {
            match run_silently(parser, source) {
                Ok(()) | Err(Stop::Rule(_) | Stop::Token(_)) => return reports,
                Err(Stop::TooDeep(lexeme)) => {
                    reports.push(Report::too_deep(parser.tables, lexeme));
                    return reports;
                }
                Err(Stop::Syntax) => {
                    let resumption = self.recover(parser, source);
                    reports.extend(resumption.report);
                    if resumption.is_stuck {
                        return reports;
                    }
                }
            }
        }
    }

    fn take_error_arm(
        &mut self,
        parser: &mut Parser,
        source: &mut dyn Source,
        report: &mut Report,
    ) -> Option<Vec<u16>> {
        let (tables, at) = (parser.tables, parser.cursor);
        let arm = self.arms.find(&mut parser.simulator(source), at)?;
        let popped = &parser.stack.states()[arm.height..];
        let discarded: Vec<u16> = popped.iter().rev().filter_map(|&s| tables.symbol(s)).collect();
        let first_popped = parser.origins.get(arm.height).map(|it| (it.before, it.start));
        let (before, start) = first_popped.unwrap_or((parser.before, report.span.start));
        let end = arm.skipped_to.unwrap_or(parser.before);
        let span = Span { start: start.min(end), end };
        if span.start < span.end {
            report.repairs.push(Repair::Delete { span });
        }
        report.skipped = arm.skipped;

        let index = arm.height - 1;
        parser.stack.set_top(Top { index, state: parser.stack.state_at(index) });
        parser.before = before;
        let lexeme = Lexeme { kind: tables.error_token?, start: span.start, end };
        parser.queue.push_back(Token { lexeme, read_at: None });
        apply(arm.rest, parser, report);
        Some(discarded)
    }

    fn repair(
        &mut self,
        parser: &mut Parser,
        source: &mut dyn Source,
        report: &mut Report,
        must_delete: bool,
    ) -> Option<()> {
        let (tables, mut at, is_in_fork) = (parser.tables, parser.cursor, is_in_fork(parser));
        let (mut simulator, configs) = parser.look_ahead(source);
        let mut edits = Vec::new();
        let (lexeme, after) = simulator.read_run(&configs, at);
        if lexeme.is_faulty() {
            edits.push(Edit::Delete(lexeme));
            at = after;
        } else if must_delete && lexeme.kind != END {
            edits.push(Edit::Delete(lexeme));
            at = simulator.source.after_deleting(lexeme.kind, at, after);
        }
        let steps = steps_earned(at).saturating_sub(self.spent).min(MAX_STEPS_PER_ERROR);
        let limit = simulator.steps + steps.max(MIN_STEPS_PER_TOKEN * tables.tokens.len());
        let found = search::cheapest(&mut simulator, &configs, at, limit);
        self.spent += simulator.steps.min(steps);

        // Closing what is open works on the real stack.
        let start = configs.first().filter(|_| !is_in_fork);
        let plan = found.or_else(|| finish::resynchronize(&mut simulator, *start?, at))?;
        edits.extend(plan.edits);
        apply(Plan { edits, ..plan }, parser, report);
        Some(())
    }
}

fn is_in_fork(parser: &Parser) -> bool {
    parser.tables.is_general() && !parser.queue.is_empty()
}

fn steps_earned(at: Cursor) -> usize {
    at.position.saturating_mul(STEPS_PER_BYTE).saturating_add(FIRST_STEPS)
}

fn apply(plan: Plan, parser: &mut Parser, report: &mut Report) {
    let mut end = parser.queue.back().map_or(parser.before, |token| token.lexeme.end);
    for edit in plan.edits {
        match edit {
            Edit::Insert(kind) => {
                report.insert(parser.tables, kind, end);
                let lexeme = Lexeme { kind, start: end, end };
                parser.queue.push_back(Token { lexeme, read_at: None });
            }
            Edit::Delete(lexeme) if lexeme.is_bad_indentation() => {}
            Edit::Delete(lexeme) => {
                end = lexeme.end;
                report.repairs.push(Repair::Delete { span: Span { start: lexeme.start, end } });
                report.skipped += 1;
            }
            Edit::Keep(lexeme, at) => {
                end = lexeme.end;
                parser.queue.push_back(Token { lexeme, read_at: Some(at) });
            }
        }
    }
    parser.cursor = plan.cursor;
}

/// The configurations that inserting each token leads to, for the tokens that recovery may insert.
fn insertions(
    simulator: &mut Simulator,
    config: Configuration,
    found: &mut dyn FnMut(u16, Configuration),
) {
    for token in 0..simulator.tables.tokens.len() as u16 {
        if simulator.tables.insertion(token) != Insertion::Impossible {
            simulator.feed(config, token, &mut |next, _| found(token, next));
        }
    }
}

/// The key of a configuration at a point of the input, with room for four more bits.
fn key(config: Configuration, at: Cursor, extra: u8) -> (u64, u64) {
    let stack = (config.below as u64) << 20
        | u64::from(config.state) << 4
        | u64::from(extra)
        | u64::from(config.is_split) << 63;
    // A cursor does not fit in 64 bits. If two meet, a search only misses one repair.
    let lexer = u64::from(at.modes) << 32 | u64::from(at.layout);
    (stack, at.position as u64 ^ lexer.wrapping_mul(0x9E37_79B9_7F4A_7C15))
}
