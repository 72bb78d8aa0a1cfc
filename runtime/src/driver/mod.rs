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
mod ways;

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
use crate::source::{Cursor, Lexeme, Payloads, Source};
use parser::Pause;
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

/// Parses from where `parser` stands, until the input is accepted or something stops it.
pub(crate) fn run<S: Payloads, A: Actions<S::Payload>>(
    parser: &mut Parser,
    source: &mut S,
    actions: &mut A,
) -> Result<(), Stop<A::Error>> {
    let mut pause = Pause::Next;
    loop {
        let (token, after) = parser.next_token(source, pause).ok_or(Stop::Syntax)?;
        pause = take_tokens(parser, source, actions, token, after)?;
        if let Pause::Accepted = pause {
            return Ok(());
        }
    }
}

/// Takes `first`, which ends at `after`, and the tokens behind it for as long as nothing is rare.
/// Each action has one call here, so that it can be inlined.
#[inline(never)]
fn take_tokens<S: Payloads, A: Actions<S::Payload>>(
    parser: &mut Parser,
    source: &mut S,
    actions: &mut A,
    first: Token,
    mut after: Cursor,
) -> Result<Pause, Stop<A::Error>> {
    let tables = A::TABLES.unwrap_or(parser.tables);
    let automaton = tables.automaton();
    let mut top = parser.stack.top();
    let Lexeme { mut kind, mut start, mut end } = first.lexeme;
    let mut payload = first.payload(source);
    let result = 'tokens: loop {
        let (lexeme, moves) =
            (Lexeme { kind, start, end }, parser.stack.try_token(&automaton, top, kind));
        let (place, mut outcome) = (Location { before: parser.before, start, end }, moves.outcome);
        if let Outcome::Refused | Outcome::Forked = outcome {
            source.put_back(parser.cursor, lexeme, payload);
            parser.take_back(moves);
            break Ok(Pause::NotTaken(outcome, lexeme, after));
        }
        (parser.cursor, parser.before) = (after, end);
        if outcome == Outcome::Shifted {
            top = parser.stack.shift(moves);
            if tables.error_token.is_some() && !parser.origins.is_empty() {
                let origin = Origin { before: place.before, start };
                marks::note_origins(&mut parser.origins, moves.lowest, top.index, origin);
            }
            if tables.max_depth.is_some_and(|limit| top.index > limit && parser.depth(top) > limit)
            {
                outcome = Outcome::TooDeep;
            }
        }
        for &production in &parser.stack.reductions[..moves.reductions] {
            if let Err(failure) = actions.reduce(production, place) {
                parser.interrupted = Some((outcome, lexeme));
                break 'tokens Err(Stop::Rule(failure));
            }
        }
        match outcome {
            Outcome::Shifted => {}
            Outcome::Accepted => break Ok(Pause::Accepted),
            _ => break Err(Stop::TooDeep(lexeme)),
        }
        if let Err(failure) = actions.shift(kind, payload, place) {
            break Err(Stop::Token(failure));
        }
        if parser.path != Path::Fast {
            break Ok(Pause::Next);
        }
        (Lexeme { kind, start, end }, after, payload) = source.next(parser.cursor);
    };
    parser.stack.set_top(top);
    result
}
