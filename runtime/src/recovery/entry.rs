//! The driver's loop, run again after each repair.

use super::Recovery;
use crate::Span;
use crate::actions::{Actions, Failure};
use crate::driver::{Parser, Stop, Token, run};
use crate::error::{Error, Report};
use crate::source::{Payloads, Source};
use alloc::vec::Vec;
use sentential_format::tables::Tables;

pub(super) struct Failed<E> {
    pub failure: Failure<E>,
    /// Whether the last token that it was given may be one that was inserted.
    pub ends_empty: bool,
}

/// Parses past errors, and tells whether a value is left in `actions`.
pub fn recover<S: Payloads, A: Actions<S::Payload>>(
    tables: &'static Tables,
    start_state: u16,
    source: &mut S,
    actions: &mut A,
) -> (bool, Vec<Error<A::Error>>) {
    resume(tables, start_state, source, actions, |_| Vec::new())
}

/// `take_caught` gives the failures that `actions` has kept from the driver since its last call.
pub(super) fn resume<S: Payloads, A: Actions<S::Payload>>(
    tables: &'static Tables,
    start_state: u16,
    source: &mut S,
    actions: &mut A,
    take_caught: fn(&mut A) -> Vec<Failed<A::Error>>,
) -> (bool, Vec<Error<A::Error>>) {
    let mut parser = recovering_parser(tables, start_state);
    let mut recovery = Recovery::default();
    recovery.repairs.can_rewind = A::CAN_REWIND;
    // Each with the number of syntax errors before it.
    let mut failures = Vec::new();
    let mut note = |recovery: &Recovery, Failed { failure, ends_empty }| {
        if !recovery.has_inserted_in(failure.span, ends_empty) {
            failures.push((recovery.reports.len(), failure));
        }
    };
    let has_value = loop {
        let result = run(&mut parser, source, actions);
        take_caught(actions).into_iter().for_each(|failed| note(&recovery, failed));
        match result {
            Ok(()) => break true,
            Err(Stop::Syntax) => {
                let Some(popped) = recovery.recover(&mut parser, source) else { break false };
                if popped.rereads {
                    actions.rewind(popped.symbols.len(), parser.before);
                } else {
                    popped.symbols.into_iter().for_each(|symbol| actions.discard(symbol));
                }
            }
            Err(Stop::TooDeep(lexeme)) => {
                recovery.reports.push(Report::too_deep(tables, lexeme));
                break false;
            }
            Err(Stop::Rule(failure) | Stop::Token(failure)) => {
                let ends_empty = recovery.has_shifted_insertion_at(&parser, failure.span.end);
                note(&recovery, Failed { failure, ends_empty });
                recovery.find_remaining_errors(&mut parser, source);
                break false;
            }
        }
    };
    (has_value, interleave(recovery.reports, failures))
}

fn interleave<E>(reports: Vec<Report>, failures: Vec<(usize, Failure<E>)>) -> Vec<Error<E>> {
    let mut errors = Vec::with_capacity(reports.len() + failures.len());
    let (mut reports, mut count) = (reports.into_iter().map(Report::into_error), 0);
    for (before, failure) in failures {
        errors.extend(reports.by_ref().take(before - count).chain([Error::user(failure)]));
        count = before;
    }
    errors.extend(reports);
    errors
}

impl Recovery {
    fn has_shifted_insertion_at(&self, parser: &Parser, position: usize) -> bool {
        let is_inserted = |it: &&Token| it.read_at.is_none() && it.lexeme.start == position;
        let waiting = parser.interrupted.iter().map(|(_, token)| token).chain(&parser.queue);
        let inserted = self.repairs.inserted().iter().filter(|it| it.at == position);
        waiting.filter(is_inserted).count() < inserted.count()
    }

    /// Whether an action's arm holds an inserted token.
    fn has_inserted_in(&self, span: Span, ends_empty: bool) -> bool {
        let inserted = self.repairs.inserted();
        let first = inserted.partition_point(|it| it.at < span.start);
        let mut within = inserted[first..].iter().take_while(|it| it.at <= span.end);
        within.any(|it| if it.at == span.end { ends_empty } else { it.at > span.start || it.leads })
    }
}

/// How many moves `recover` makes or tries on this input, for tests that it stays linear.
pub fn count_steps(tables: &'static Tables, start_state: u16, source: &mut dyn Source) -> usize {
    let mut parser = recovering_parser(tables, start_state);
    Recovery::default().find_remaining_errors(&mut parser, source);
    parser.steps()
}

fn recovering_parser(tables: &'static Tables, start_state: u16) -> Parser {
    let mut parser = Parser::new(tables, start_state);
    parser.notes_shifts = tables.error_token.is_some();
    parser
}
