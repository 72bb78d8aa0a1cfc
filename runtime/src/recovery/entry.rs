//! The engine, run again after each repair.

use super::Recovery;
use crate::actions::Failure;
use crate::engine::{Failed, Parser, Revisable, Sink, Stop, TableSource};
use crate::error::{Error, Report};
use crate::source::{Feed, Source};
use alloc::vec::Vec;

/// The errors of a parse that recovers.
pub(crate) struct Findings<E> {
    pub syntax: Vec<Report>,
    /// Each failed action, with the number of syntax errors before it.
    failures: Vec<(usize, Failure<E>)>,
}

impl<E> Findings<E> {
    /// All errors, in the order in which they were found.
    pub fn into_errors(self) -> Vec<Error<E>> {
        let mut errors = Vec::with_capacity(self.syntax.len() + self.failures.len());
        let (mut syntax, mut count) = (self.syntax.into_iter().map(Report::into_error), 0);
        for (before, failure) in self.failures {
            errors.extend(syntax.by_ref().take(before - count).chain([Error::user(failure)]));
            count = before;
        }
        errors.extend(syntax);
        errors
    }
}

/// Parses past errors. Gives what the sink has made, and the errors.
#[inline]
pub fn recover<F: Feed, K: Sink<F::Payload>>(
    tables: impl TableSource,
    start_state: u16,
    feed: &mut F,
    sink: K,
) -> (K::Output, Vec<Error<K::Error>>) {
    let parser = &mut Parser::new(tables.tables(), start_state, false);
    let (output, findings) = run(tables, parser, feed, sink);
    (output, findings.into_errors())
}

/// How many moves `recover` simulates on this input, for tests that it stays linear.
pub fn count_steps<F: Feed>(
    tables: impl TableSource,
    start_state: u16,
    feed: &mut F,
    sink: impl Sink<F::Payload>,
) -> usize {
    let mut parser = Parser::new(tables.tables(), start_state, false);
    run(tables, &mut parser, feed, sink);
    parser.lookahead.steps()
}

pub(crate) fn run<F: Feed, K: Sink<F::Payload>>(
    tables: impl TableSource,
    parser: &mut Parser,
    feed: &mut F,
    mut sink: K,
) -> (K::Output, Findings<K::Error>) {
    let has_tree = sink.as_revisable().is_some();
    let (mut recovery, mut failures) = (Recovery { has_tree, ..Recovery::default() }, Vec::new());
    let is_accepted = loop {
        let shifts = recovery.revision.as_ref().and_then(|revision| revision.shifts);
        let stop = parser.run_for(shifts, tables, feed, &mut sink);
        if let Some(tree) = sink.as_revisable() {
            recovery.revise(tree, parser, feed.source(), stop);
        }
        // An action that was given a placeholder has not failed on the user's text.
        for Failed { failure, given } in sink.take_failures() {
            if !recovery.inserted.lie_in(failure.span, given) {
                failures.push((recovery.reports.len(), failure));
            }
        }
        let Some(stop) = stop else { continue };
        match stop {
            Stop::Syntax => {
                let Some(popped) = recovery.recover(parser, feed.source()) else { break false };
                if let Some(tree) = sink.as_revisable().filter(|_| recovery.revision.is_some()) {
                    tree.hold();
                }
                sink.pop(&popped);
            }
            Stop::TooDeep(lexeme) => {
                recovery.reports.push(Report::too_deep(parser.tables, lexeme));
                break false;
            }
            Stop::Accepted => {
                recovery.report_passed_error(parser);
                break true;
            }
            Stop::Pending | Stop::SinkDone => break false,
        }
    };
    (sink.finish(is_accepted), Findings { syntax: recovery.reports, failures })
}

impl Recovery {
    /// Gives the tree its revision, if one is due. The parser has just made the `stop`, or else has
    /// come to where the two readings should meet.
    fn revise(
        &mut self,
        tree: &mut dyn Revisable,
        parser: &Parser,
        source: &mut dyn Source,
        stop: Option<Stop>,
    ) {
        let Some(mut revision) = self.revision.take() else { return };
        let has_arrived = stop == revision.shifts.is_none().then_some(Stop::Accepted);
        let rereading =
            has_arrived.then(|| revision.reread(parser.stack.cells(), source)).flatten();
        if let Some(report) = self.reports.last_mut().filter(|_| rereading.is_some()) {
            let mut repairs =
                report.repairs_in_tree.take().unwrap_or_else(|| report.repairs.clone());
            repairs.truncate(repairs.len().saturating_sub(revision.replaced));
            repairs.append(&mut revision.repairs);
            report.repairs_in_tree = Some(repairs);
        }
        tree.release(rereading);
    }
}
