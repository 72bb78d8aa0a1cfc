//! The table driver, for LL and LR alike, and what direct code asks of it.
//!
//! Users compile the generic code here once for each grammar, so it is only the loop that valid
//! input runs in. All that is rare takes the source as a trait object and is compiled once.

mod conditions;
mod configuration;
mod diagnosis;
mod direct;
mod lookahead;
mod marks;
mod openers;
mod parser;
mod readings;
mod silent;
mod simulator;
mod stack;
mod token_cache;
mod ways;

pub(crate) use configuration::Configuration;
pub(crate) use marks::Origin;
pub(crate) use parser::{Path, Token};
pub(crate) use silent::run_silently;
pub(crate) use simulator::Simulator;
pub(crate) use stack::{Outcome, Top};

pub use parser::Parser;
pub use silent::recognize;

use crate::actions::{Actions, Failure, Location, pass_token, run_skips};
use crate::error::{Error, Report};
use crate::source::{Cursor, Lexeme, Payloads, Source};
use crate::values::unlikely;
use parser::Pause;
use sentential_format::tables::Tables;

/// Why a parser ended before its input did.
pub enum Stop<E> {
    Syntax,
    TooDeep(Lexeme),
    /// The action of a rule failed, or that of a token or a skip.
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

/// Parses as far as the input can go on, and gives the end of the last token.
pub fn parse_prefix<S: Payloads, A: Actions<S::Payload>>(
    tables: &'static Tables,
    start_state: u16,
    source: &mut S,
    actions: &mut A,
) -> Result<usize, Error<A::Error>> {
    let mut parser = Parser::for_prefix(tables, start_state);
    run(&mut parser, source, actions).map_err(|stop| stop.into_error(&mut parser, source))?;
    Ok(parser.before)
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
/// Each action has one call here, so that it can be inlined. The constants of `A` leave out the
/// features that the grammar does not use.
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
    let (mut payload, mut read_at) = (first.payload(source), first.read_at);
    let result = 'tokens: loop {
        let mut is_asked = false;
        if A::HAS_CONDITIONS
            && usize::from(kind) >= tables.tokens.len()
            && !source.answers(kind).is_empty()
        {
            parser.stack.set_top(top);
            let place = Location { before: parser.before, start, end };
            match conditions::ask(parser, source, actions, (kind, &payload), (place, after)) {
                Ok(answer) => (kind, is_asked) = (answer.unwrap_or(kind), answer.is_some()),
                Err(stop) => {
                    let lexeme = Lexeme { kind, start, end };
                    source.put_back(read_at.unwrap_or_default(), lexeme, payload);
                    parser.take_again(Token { lexeme, read_at }, after);
                    break Err(stop);
                }
            }
        }
        let (lexeme, moves) =
            (Lexeme { kind, start, end }, parser.stack.try_token(&automaton, top, kind));
        let (place, mut outcome) = (Location { before: parser.before, start, end }, moves.outcome);
        if let Outcome::Refused | Outcome::Forked = outcome {
            parser.take_back(moves);
            if is_asked {
                source.put_back(read_at.unwrap_or_default(), lexeme, payload);
                parser.take_again(Token { lexeme, read_at }, after);
                break Ok(Pause::Next);
            }
            source.put_back(parser.cursor, lexeme, payload);
            break Ok(Pause::NotTaken(outcome, lexeme, after));
        }
        if outcome == Outcome::Shifted {
            (parser.cursor, parser.before) = (after, end);
            top = parser.stack.shift(moves);
            if parser.notes_shifts {
                unlikely();
                parser.note_shift(source.bytes(), moves.lowest, top, place);
            } else if S::NEEDS_OPENERS && tables.opens(top.state) {
                parser.note_opener_at(top.index, start, end);
            }
            if tables.max_depth.is_some_and(|limit| top.index > limit && parser.depth(top) > limit)
            {
                outcome = Outcome::TooDeep;
            }
        }
        let ran =
            if A::HAS_CONDITIONS { core::mem::take(&mut parser.shared.reductions) } else { 0 };
        for &production in &parser.stack.reductions[ran..moves.reductions] {
            if let Err(failure) = actions.reduce(production, place) {
                parser.interrupted = Some((outcome, Token { lexeme, read_at }));
                break 'tokens Err(Stop::Rule(failure));
            }
        }
        match outcome {
            Outcome::Shifted => {}
            Outcome::Accepted => {
                if A::HAS_SKIP_ACTIONS
                    && !parser.is_prefix
                    && let Err(failure) = run_skips(source, actions, start)
                {
                    parser.interrupted = Some((outcome, Token { lexeme, read_at }));
                    break Err(Stop::Token(failure));
                }
                break Ok(Pause::Accepted);
            }
            _ => break Err(Stop::TooDeep(lexeme)),
        }
        // The skips among what an `error` stands for run with the token after it.
        if A::HAS_SKIP_ACTIONS
            && Some(kind) != tables.error_token
            && let Err(failure) = pass_token(source, actions, lexeme)
        {
            break Err(Stop::Token(failure));
        }
        if let Err(failure) = actions.shift(kind, payload, place) {
            break Err(Stop::Token(failure));
        }
        if parser.path != Path::Fast {
            break Ok(Pause::Next);
        }
        read_at = Some(parser.cursor);
        (Lexeme { kind, start, end }, after, payload) = source.next(parser.cursor);
    };
    parser.stack.set_top(top);
    result
}
