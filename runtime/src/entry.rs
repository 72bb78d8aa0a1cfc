//! What `parse_x` and `parse_x_prefix` call when they run on tables.

use crate::actions::Actions;
use crate::diagnosis::Diagnosis;
use crate::engine::{Evaluator, Parser, Sink, Stop, TableSource};
use crate::error::{Error, Report};
use crate::source::{Feed, Source};

/// Parses up to the first error. Gives the actions, which hold the value, and the end of the last
/// token. With `is_prefix`, the input ends where it cannot go on.
#[inline]
pub fn parse<F: Feed, A: Actions<F::Payload>>(
    tables: impl TableSource,
    (start_state, is_prefix): (u16, bool),
    feed: &mut F,
    actions: A,
) -> Result<(A, usize), Error<A::Error>> {
    let mut parser = Parser::new(tables.tables(), start_state, is_prefix);
    let mut sink = Evaluator::strict(actions);
    let stop = parser.run(tables, feed, &mut sink);
    conclude(&mut parser, stop, feed, sink)
}

/// The result of a parse that ends at its first error, and whose last run has ended with `stop`.
#[inline]
pub fn conclude<F: Feed, A: Actions<F::Payload>>(
    parser: &mut Parser,
    stop: Stop,
    feed: &mut F,
    mut sink: Evaluator<A, A::Error>,
) -> Result<(A, usize), Error<A::Error>> {
    if let Some(failed) = Sink::<F::Payload>::take_failures(&mut sink).pop() {
        return Err(Error::user(failed.failure));
    }
    match Sink::<F::Payload>::finish(sink, stop == Stop::Accepted) {
        Some(actions) => Ok((actions, parser.before)),
        None => Err(parser.error(stop, feed.source())),
    }
}

impl Parser {
    /// The error at which the last run has ended with `stop`.
    pub fn error<E>(&mut self, stop: Stop, source: &mut dyn Source) -> Error<E> {
        report(self, stop, source).into_error()
    }
}

#[cold]
fn report(parser: &mut Parser, stop: Stop, source: &mut dyn Source) -> Report {
    match stop {
        Stop::TooDeep(lexeme) => Report::too_deep(parser.tables, lexeme),
        _ => Diagnosis::default().report(parser, source),
    }
}
