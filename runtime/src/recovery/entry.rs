//! The engine, run again after each repair.

use super::Recovery;
use crate::Span;
use crate::actions::Failure;
use crate::engine::{Failed, Parser, Sink, Stop, TableSource};
use crate::error::{Error, Report};
use crate::source::Feed;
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
    let (mut recovery, mut failures) = (Recovery::default(), Vec::new());
    let is_accepted = loop {
        let stop = parser.run(tables, feed, &mut sink);
        // An action that was given a placeholder has not failed on the user's text.
        for Failed { failure, ends_empty } in sink.take_failures() {
            if !recovery.has_inserted_in(failure.span, ends_empty) {
                failures.push((recovery.reports.len(), failure));
            }
        }
        match stop {
            Stop::Syntax => match recovery.recover(parser, feed.source()) {
                Some(popped) => sink.pop(&popped),
                None => break false,
            },
            Stop::TooDeep(lexeme) => {
                recovery.reports.push(Report::too_deep(parser.tables, lexeme));
                break false;
            }
            Stop::Accepted => break true,
            Stop::Pending | Stop::SinkDone => break false,
        }
    };
    (sink.finish(is_accepted), Findings { syntax: recovery.reports, failures })
}

impl Recovery {
    /// Whether an action's arm holds an inserted token.
    fn has_inserted_in(&self, span: Span, ends_empty: bool) -> bool {
        let inserted = self.repairs.inserted();
        let first = inserted.partition_point(|it| it.at < span.start);
        let mut within = inserted[first..].iter().take_while(|it| it.at <= span.end);
        within.any(|it| if it.at == span.end { ends_empty } else { it.at > span.start || it.leads })
    }
}
