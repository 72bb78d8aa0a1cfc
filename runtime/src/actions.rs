//! What the table driver asks of generated code: to keep the values and run the user's actions.

use crate::Span;
use crate::source::{Lexeme, Payloads};
use sentential_format::tables::Tables;

/// Where the parser stands: at the token that it is shifting, or that it is reducing in front of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Location {
    /// The end of the token before, or zero.
    pub before: usize,
    pub start: usize,
    pub end: usize,
}

/// An error that an action returned, with the span of its arm or token.
#[derive(Debug)]
pub struct Failure<E> {
    pub error: E,
    pub span: Span,
}

/// After a failure the values no longer match the states, and no method may be called again.
pub trait Actions<Payload> {
    type Error;

    /// The parser's tables, if they are constant. The optimiser then drops what they do not use.
    const TABLES: Option<&'static Tables> = None;
    /// Whether any token may depend on the parser's state, and any skip have an action.
    const HAS_CONDITIONS: bool = true;
    const HAS_SKIP_ACTIONS: bool = true;
    /// Whether tokens may be shifted again after `rewind`, which the user's actions must never see.
    const CAN_REWIND: bool = false;

    /// Pushes the value of a token. For the `error` symbol, `at` covers what was skipped.
    fn shift(
        &mut self,
        token: u16,
        payload: Payload,
        at: Location,
    ) -> Result<(), Failure<Self::Error>>;

    /// Replaces the values of the production's symbols by that of its rule.
    fn reduce(&mut self, production: u16, at: Location) -> Result<(), Failure<Self::Error>>;

    /// Drops the topmost symbol's value. Tokens are numbered first, and rules after them.
    fn discard(&mut self, symbol: u16);

    /// Forgets the topmost symbols, and all of the input from `position` on.
    fn rewind(&mut self, _symbols: usize, _position: usize) {}

    /// What a token of an undecided kind is now, if the conditions can be asked.
    fn answer(&self, _kind: u16, _payload: &Payload) -> Option<u16> {
        None
    }

    /// Runs the action of a skip, whose kind is the number of that action.
    fn skip(&mut self, _skip: Lexeme, _payload: Payload) -> Result<(), Failure<Self::Error>> {
        Ok(())
    }
}

/// Runs the actions of the skips that end by `until` and have not run.
#[inline(always)]
pub fn run_skips<S: Payloads, A: Actions<S::Payload>>(
    source: &mut S,
    actions: &mut A,
    until: usize,
) -> Result<(), Failure<A::Error>> {
    if source.has_skips() { run_noted_skips(source, actions, until) } else { Ok(()) }
}

#[inline(never)]
fn run_noted_skips<S: Payloads, A: Actions<S::Payload>>(
    source: &mut S,
    actions: &mut A,
    until: usize,
) -> Result<(), Failure<A::Error>> {
    while let Some((skip, payload)) = source.next_skip(until) {
        actions.skip(skip, payload)?;
    }
    Ok(())
}

/// Goes with each shift, where skips have actions.
#[inline(always)]
pub fn pass_token<S: Payloads, A: Actions<S::Payload>>(
    source: &mut S,
    actions: &mut A,
    token: Lexeme,
) -> Result<(), Failure<A::Error>> {
    run_skips(source, actions, token.start)?;
    source.follow(token);
    Ok(())
}
