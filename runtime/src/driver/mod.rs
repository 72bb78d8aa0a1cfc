//! The table driver, for LL and LR alike.
//!
//! Users compile the generic code here once for each grammar, so it is only the loop that valid
//! input runs in. All that is rare takes the source as a trait object and is compiled once.

mod eager;
mod map;
mod parser;
mod silent;
mod simulator;
mod stack;

pub(crate) use map::Map;
pub(crate) use parser::{Parser, Path, Token};
pub(crate) use silent::run_silently;
pub(crate) use simulator::{Configuration, Simulator};
pub(crate) use stack::Outcome;

pub use eager::parse_eagerly;

use crate::actions::{Actions, Failure, Location};
use crate::error::{Error, Report};
use crate::source::{Lexeme, Payloads, Source};
use sentential_format::tables::Tables;

/// Why the loop ended before the parse did.
pub(crate) enum Stop<E> {
    Syntax,
    TooDeep(Lexeme),
    /// With the start of the lookahead token, if the action was a rule's.
    Action(Failure<E>, Option<usize>),
}

impl<E> Stop<E> {
    pub fn into_error(self, parser: &mut Parser, source: &mut dyn Source) -> Error<E> {
        match self {
            Self::Syntax => parser.report(source).into_error(),
            Self::TooDeep(lexeme) => Report::too_deep(parser.tables, lexeme).into_error(),
            Self::Action(failure, _) => Error::user(failure),
        }
    }
}

/// Parses up to the first error. The value is left in `actions`.
pub fn parse<S: Payloads, A: Actions<S::Payload>>(
    tables: &'static Tables,
    start_state: u16,
    source: &mut S,
    actions: &mut A,
) -> Result<(), Error<A::Error>> {
    let mut parser = Parser::new(tables, start_state);
    run(&mut parser, source, actions).map_err(|stop| stop.into_error(&mut parser, source))
}

/// Finds the error that stopped a direct-coded parser, by reading again with no actions.
///
/// A rule's `failure` comes with the start of the lookahead token. If that token is a syntax error,
/// the action ran only because the parser reduced by default, and the syntax error wins.
pub fn diagnose<E>(
    tables: &'static Tables,
    start_state: u16,
    source: &mut dyn Source,
    failure: Option<(Failure<E>, Option<usize>)>,
) -> Error<E> {
    let mut find = |limit| silent::first_error(tables, start_state, source, limit);
    match failure {
        None => find(usize::MAX).unwrap_or_else(Report::inconsistent).into_error(),
        Some((failure, lookahead)) => match lookahead.and_then(find) {
            Some(report) => report.into_error(),
            None => Error::user(failure),
        },
    }
}

/// Parses one rule for a recursive-descent parser that has gone too deep, from byte `before` on.
/// Gives the end of the rule's last token, or else what [`diagnose`] takes.
#[allow(clippy::type_complexity, reason = "generated code names no type of its own")]
pub fn descend<S: Payloads, A: Actions<S::Payload>>(
    tables: &'static Tables,
    predicted_state: u16,
    before: usize,
    source: &mut S,
    actions: &mut A,
) -> Result<usize, Option<(Failure<A::Error>, Option<usize>)>> {
    let mut parser = Parser::new(tables, predicted_state);
    (parser.before, parser.cursor.position) = (before, before);
    parser.path = Path::FastOnly;
    match run(&mut parser, source, actions) {
        Ok(()) => Ok(parser.before),
        Err(Stop::Action(failure, lookahead)) => Err(Some((failure, lookahead))),
        Err(Stop::Syntax | Stop::TooDeep(_)) => Err(None),
    }
}

/// Each action has one call here, so that it can be inlined.
#[inline(never)]
pub(crate) fn run<S: Payloads, A: Actions<S::Payload>>(
    parser: &mut Parser,
    source: &mut S,
    actions: &mut A,
) -> Result<(), Stop<A::Error>> {
    let automaton = parser.tables.automaton();
    loop {
        let (Token { lexeme, read_at }, mut outcome) = 'take: {
            if matches!(parser.path, Path::Fast | Path::FastOnly) {
                let (lexeme, after) = source.read(parser.cursor, &[]);
                let outcome = parser.stack.step(&automaton, lexeme.kind);
                if outcome != Outcome::Refused {
                    let read_at = Some(core::mem::replace(&mut parser.cursor, after));
                    break 'take (Token { lexeme, read_at }, outcome);
                }
            }
            parser.take_slowly(source).ok_or(Stop::Syntax)?
        };
        let place = Location { before: parser.before, start: lexeme.start, end: lexeme.end };
        if !parser.marks.is_empty() && outcome == Outcome::Shifted {
            outcome = parser.mark(place.before, place.start);
        }
        for &production in &parser.stack.reductions {
            if let Err(failure) = actions.reduce(production, place) {
                (parser.interrupted, parser.before) = (Some((outcome, lexeme)), lexeme.end);
                return Err(Stop::Action(failure, Some(place.start)));
            }
        }
        if outcome != Outcome::Shifted {
            return if outcome == Outcome::Finished { Ok(()) } else { Err(Stop::TooDeep(lexeme)) };
        }
        parser.before = lexeme.end;
        let payload = match read_at {
            Some(at) => source.take(lexeme, at),
            None => source.placeholder(lexeme.kind),
        };
        actions
            .shift(lexeme.kind, payload, place)
            .map_err(|failure| Stop::Action(failure, None))?;
    }
}
