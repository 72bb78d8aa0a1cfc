//! The table driver, for LL and LR alike, and what direct code asks of it.
//!
//! Users compile the generic code here once for each grammar, so it is only the loop that valid
//! input runs in. All that is rare takes the source as a trait object and is compiled once.

mod direct;
mod map;
mod marks;
mod parser;
mod silent;
mod simulator;
mod stack;

pub(crate) use map::Map;
pub(crate) use marks::Origin;
pub(crate) use parser::{Path, Token};
pub(crate) use silent::run_silently;
pub(crate) use simulator::{Configuration, Simulator};
pub(crate) use stack::{Outcome, Top};

pub use parser::Parser;
pub use silent::recognize;

use crate::actions::{Actions, Failure, Location};
use crate::error::{Error, Report};
use crate::source::{Lexeme, Payloads, Source};
use sentential_format::tables::Tables;

/// Why a parser ended before its input did.
pub enum Stop<E> {
    Syntax,
    TooDeep(Lexeme),
    /// The action of a rule failed, or that of a token.
    Rule(Failure<E>),
    Token(Failure<E>),
}

impl<E> Stop<E> {
    pub(crate) fn into_error(self, parser: &mut Parser, source: &mut dyn Source) -> Error<E> {
        match self {
            Self::Syntax => parser.report(source).into_error(),
            Self::TooDeep(lexeme) => Report::too_deep(parser.tables, lexeme).into_error(),
            Self::Rule(failure) | Self::Token(failure) => Error::user(failure),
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

/// Each action has one call here, so that it can be inlined.
#[inline(never)]
pub(crate) fn run<S: Payloads, A: Actions<S::Payload>>(
    parser: &mut Parser,
    source: &mut S,
    actions: &mut A,
) -> Result<(), Stop<A::Error>> {
    let tables = A::TABLES.unwrap_or(parser.tables);
    let automaton = tables.automaton();
    let (mut top, mut cursor, mut before) = (parser.stack.top(), parser.cursor, parser.before);
    'tokens: loop {
        let (lexeme, payload, moves) = 'take: {
            let taken = if parser.path == Path::Fast {
                let (lexeme, after, payload) = source.next(cursor);
                let moves = parser.stack.try_token(&automaton, top, lexeme.kind);
                if matches!(moves.outcome, Outcome::Shifted | Outcome::Accepted) {
                    cursor = after;
                    break 'take (lexeme, payload, moves);
                }
                source.put_back(cursor, lexeme, payload);
                (parser.cursor, parser.before) = (cursor, before);
                parser.take_another_way(source, moves, (lexeme, after))
            } else {
                (parser.cursor, parser.before) = (cursor, before);
                parser.take_slowly(source)
            };
            let (Token { lexeme, read_at }, moves) = taken.ok_or(Stop::Syntax)?;
            cursor = parser.cursor;
            let payload = match read_at {
                Some(at) => source.take(lexeme, at),
                None => source.placeholder(lexeme.kind),
            };
            (lexeme, payload, moves)
        };

        let (place, mut outcome) =
            (Location { before, start: lexeme.start, end: lexeme.end }, moves.outcome);
        if outcome == Outcome::Shifted {
            top = parser.stack.shift(moves);
            if tables.error_token.is_some() && !parser.origins.is_empty() {
                let origin = Origin { before, start: lexeme.start };
                marks::note_origins(&mut parser.origins, moves.lowest, top.index, origin);
            }
            if tables.max_depth.is_some_and(|limit| top.index > limit && parser.depth() > limit) {
                outcome = Outcome::TooDeep;
            }
        }
        before = lexeme.end;
        let stop = 'act: {
            for &production in &parser.stack.reductions[..moves.reductions] {
                if let Err(failure) = actions.reduce(production, place) {
                    parser.interrupted = Some((outcome, lexeme));
                    break 'act Stop::Rule(failure);
                }
            }
            match outcome {
                Outcome::Shifted => match actions.shift(lexeme.kind, payload, place) {
                    Ok(()) => continue 'tokens,
                    Err(failure) => Stop::Token(failure),
                },
                Outcome::Accepted => return Ok(()),
                _ => Stop::TooDeep(lexeme),
            }
        };
        (parser.cursor, parser.before) = (cursor, before);
        return Err(stop);
    }
}
