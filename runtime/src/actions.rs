//! What the runtime asks of generated code: to keep the values and run the user's actions.

use crate::Span;
use crate::source::{Feed, Lexeme};
use crate::stack::{Cell, Location};
use sentential_format::kind::Kind;

/// An error that an action returned, with the span of its arm or token.
#[derive(Debug)]
pub struct Failure<E> {
    pub error: E,
    pub span: Span,
}

/// A stack of values. An action that fails leaves neither its operands nor a value on it.
pub trait Actions<Payload> {
    type Error;

    const HAS_SKIP_ACTIONS: bool;

    /// Pushes the value of a token. For the `error` symbol, `at` covers what was skipped.
    fn shift(
        &mut self,
        token: Kind,
        payload: Payload,
        at: Location,
    ) -> Result<(), Failure<Self::Error>>;

    /// Replaces the values of the production's symbols by that of its rule. `cells` begin with those of
    /// the symbols, and are read with [`start_of`] and [`end_before`].
    fn reduce(
        &mut self,
        production: u16,
        at: Location,
        cells: &[Cell],
    ) -> Result<(), Failure<Self::Error>>;

    /// Drops the topmost symbol's value. Tokens are numbered first, and rules after them.
    fn discard(&mut self, symbol: u16);

    /// What a token of an undecided kind is now, if the conditions can be asked.
    fn answer(&self, kind: Kind, payload: &Payload) -> Option<Kind>;

    /// Runs the action with this number on a skip.
    fn skip(&mut self, action: u16, payload: Payload, at: Span)
    -> Result<(), Failure<Self::Error>>;
}

/// The start of the first token at or after a production's symbol. A symbol that has no cell yet is
/// empty, and lies at the `next` token.
#[inline(always)]
pub fn start_of(cells: &[Cell], symbol: usize, next: usize) -> usize {
    cells.get(symbol).map_or(next, |cell| cell.origin.start)
}

/// The end of the token before a production's symbol, which is `last_end` if that has no cell yet.
#[inline(always)]
pub fn end_before(cells: &[Cell], symbol: usize, last_end: usize) -> usize {
    cells.get(symbol).map_or(last_end, |cell| cell.origin.before)
}

/// Runs, for direct code, the actions of the skips that end by `until` and have not run.
#[inline(always)]
pub fn run_skips<F: Feed, A: Actions<F::Payload>>(
    feed: &mut F,
    actions: &mut A,
    until: usize,
) -> Result<(), Failure<A::Error>> {
    if feed.has_skips() { run_noted_skips(feed, actions, until) } else { Ok(()) }
}

#[inline(never)]
fn run_noted_skips<F: Feed, A: Actions<F::Payload>>(
    feed: &mut F,
    actions: &mut A,
    until: usize,
) -> Result<(), Failure<A::Error>> {
    while let Some((action, span, payload)) = feed.next_skip(until) {
        actions.skip(action, payload, span)?;
    }
    Ok(())
}

/// Goes with each shift of direct code, where skips have actions.
#[inline(always)]
pub fn pass_token<F: Feed, A: Actions<F::Payload>>(
    feed: &mut F,
    actions: &mut A,
    token: Lexeme,
) -> Result<(), Failure<A::Error>> {
    run_skips(feed, actions, token.start)?;
    feed.pass(token);
    Ok(())
}
