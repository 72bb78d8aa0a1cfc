//! What the table driver asks of generated code: to keep the values and run the user's actions.

use crate::Span;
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
}
