//! The source for tokens that come from another lexer.

use crate::error::{Error, ErrorKind};
use crate::source::{Cursor, END, INVALID, Lexeme, Payloads, Placeholders, Source, UNKNOWN};
use crate::values::unlikely;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

/// The kind that `classify` gives a token whose first matching arm asks the parser's state.
pub const UNDECIDED: u16 = u16::MAX - 5;

/// What another lexer's iterator yields: a token, or a `Result` of one, with its bytes.
#[diagnostic::on_unimplemented(
    message = "the parser cannot read `{Self}` as a token",
    note = "each item must be `({Tok}, Range<usize>)` or `(Result<{Tok}, _>, Range<usize>)`"
)]
pub trait Spanned<Tok> {
    type Error;

    fn split(self) -> (Result<Tok, Self::Error>, Range<usize>);
}

impl<Tok> Spanned<Tok> for (Tok, Range<usize>) {
    type Error = Infallible;

    #[inline(always)]
    fn split(self) -> (Result<Tok, Infallible>, Range<usize>) {
        (Ok(self.0), self.1)
    }
}

impl<Tok, X> Spanned<Tok> for (Result<Tok, X>, Range<usize>) {
    type Error = X;

    #[inline(always)]
    fn split(self) -> Self {
        self
    }
}

/// The same, for a grammar whose `type LexError` is `X`.
#[diagnostic::on_unimplemented(
    message = "the parser cannot read `{Self}` as a token",
    note = "each item must be `({Tok}, Range<usize>)` or `(Result<{Tok}, {X}>, Range<usize>)`"
)]
pub trait SpannedOr<Tok, X> {
    fn split(self) -> (Result<Tok, X>, Range<usize>);
}

impl<Tok, X> SpannedOr<Tok, X> for (Tok, Range<usize>) {
    #[inline(always)]
    fn split(self) -> (Result<Tok, X>, Range<usize>) {
        (Ok(self.0), self.1)
    }
}

impl<Tok, X> SpannedOr<Tok, X> for (Result<Tok, X>, Range<usize>) {
    #[inline(always)]
    fn split(self) -> Self {
        self
    }
}

/// Classifies tokens, and holds those that have been read and not yet taken.
pub struct Tokens<I, C, Tok, X> {
    input: I,
    classify: C,
    /// Empty unless a token is refused or a fork looks ahead. Nothing is read past an `END` in it.
    ahead: VecDeque<(Lexeme, Option<Tok>)>,
    /// That of the first token in `ahead`.
    position: usize,
    last_end: usize,
    /// The lexer's errors, by where they start.
    failures: VecDeque<(usize, X)>,
    conditions: Conditions<Tok>,
}

/// Patterns are opaque, so which tokens compete shows only as the input is read. Each set that
/// occurs gets an undecided kind.
struct Conditions<Tok> {
    first_kind: u16,
    /// Lists the kinds that a token may turn out to be.
    candidates: fn(&Tok, &mut Vec<u16>),
    sets: Vec<Vec<u16>>,
    spare: Vec<u16>,
}

impl<Tok> Conditions<Tok> {
    #[inline(never)]
    fn kind_of(&mut self, token: &Tok) -> u16 {
        self.spare.clear();
        (self.candidates)(token, &mut self.spare);
        let index = self.sets.iter().position(|set| *set == self.spare).unwrap_or_else(|| {
            self.sets.push(self.spare.clone());
            self.sets.len() - 1
        });
        let kind = u16::try_from(usize::from(self.first_kind) + index);
        kind.ok().filter(|&kind| kind < UNDECIDED).unwrap_or(UNKNOWN)
    }
}

impl<I, C, Tok, X> Tokens<I, C, Tok, X>
where
    I: Iterator<Item = (Result<Tok, X>, Range<usize>)>,
    C: Fn(&Tok) -> u16,
{
    /// `classify` gives a token's kind, or `UNKNOWN` if it matches no pattern.
    pub fn new(input: I, classify: C) -> Self {
        let (ahead, failures) = (VecDeque::new(), VecDeque::new());
        let (sets, spare) = (Vec::new(), Vec::new());
        let conditions = Conditions { first_kind: 0, candidates: |_, _| {}, sets, spare };
        Self { input, classify, ahead, position: 0, last_end: 0, failures, conditions }
    }

    /// For a grammar of `token_count` tokens in which `classify` may give [`UNDECIDED`].
    pub fn with_conditions(
        mut self,
        token_count: u16,
        candidates: fn(&Tok, &mut Vec<u16>),
    ) -> Self {
        (self.conditions.first_kind, self.conditions.candidates) = (token_count, candidates);
        self
    }

    /// Makes an `InvalidToken` the lexer's own error. Errors must come in the order they were
    /// found.
    pub fn explain<E>(&mut self, error: &mut Error<E>)
    where
        X: Into<E>,
    {
        if matches!(error.kind(), ErrorKind::InvalidToken) {
            while let Some((start, failure)) = self.failures.pop_front() {
                if start == error.span().start {
                    return error.set_user_error(failure.into());
                }
            }
        }
    }

    #[inline(always)]
    fn pull_next(&mut self) -> (Lexeme, Option<Tok>) {
        let token = self.pull(self.last_end);
        self.last_end = token.0.end;
        token
    }

    #[cold]
    fn note_failure(&mut self, start: usize, failure: X) {
        self.failures.push_back((start, failure));
    }

    /// Drops the tokens before `at`, and gives the one there.
    #[cold]
    fn take_ahead(&mut self, at: Cursor) -> (Lexeme, Option<Tok>) {
        self.release(at);
        self.position += 1;
        self.ahead.pop_front().unwrap_or_else(|| self.pull_next())
    }
}

impl<I, C, Tok, X> Source for Tokens<I, C, Tok, X>
where
    I: Iterator<Item = (Result<Tok, X>, Range<usize>)>,
    C: Fn(&Tok) -> u16,
{
    fn read(&mut self, at: Cursor, _: &[u16]) -> (Lexeme, Cursor) {
        if self.ahead.is_empty() {
            self.position = at.position;
        }
        let distance = at.position - self.position;
        while self.ahead.len() <= distance {
            let token = match self.ahead.back() {
                Some(&(end @ Lexeme { kind: END, .. }, _)) => (end, None),
                _ => self.pull_next(),
            };
            self.ahead.push_back(token);
        }
        (self.ahead[distance].0, Cursor::at(at.position + 1))
    }

    fn release(&mut self, at: Cursor) {
        while self.position < at.position && self.ahead.pop_front().is_some() {
            self.position += 1;
        }
    }

    fn cursor(&self, _: usize) -> Cursor {
        Cursor::at(self.position)
    }

    fn answers(&self, kind: u16) -> &[u16] {
        let index = usize::from(kind.wrapping_sub(self.conditions.first_kind));
        self.conditions.sets.get(index).map_or(&[], Vec::as_slice)
    }
}

impl<I, C, Tok, X> Payloads for Tokens<I, C, Tok, X>
where
    I: Iterator<Item = (Result<Tok, X>, Range<usize>)>,
    C: Fn(&Tok) -> u16,
{
    /// `None` for a token that recovery inserts.
    type Payload = Option<Tok>;

    const NEEDS_OPENERS: bool = true;

    #[inline(always)]
    fn next(&mut self, at: Cursor) -> (Lexeme, Cursor, Option<Tok>) {
        let (lexeme, token) =
            if self.ahead.is_empty() { self.pull_next() } else { self.take_ahead(at) };
        (lexeme, Cursor::at(at.position + 1), token)
    }

    #[inline(always)]
    fn pull(&mut self, last_end: usize) -> (Lexeme, Option<Tok>) {
        match self.input.next() {
            Some((Ok(token), Range { start, end })) => {
                let kind = match (self.classify)(&token) {
                    UNDECIDED => self.conditions.kind_of(&token),
                    kind => kind,
                };
                (Lexeme { kind, start, end }, Some(token))
            }
            Some((Err(failure), Range { start, end })) => {
                self.note_failure(start, failure);
                (Lexeme { kind: INVALID, start, end }, None)
            }
            None => {
                unlikely();
                (Lexeme { kind: END, start: last_end, end: last_end }, None)
            }
        }
    }

    fn put_back(&mut self, at: Cursor, lexeme: Lexeme, token: Option<Tok>) {
        self.ahead.push_front((lexeme, token));
        self.position = at.position;
    }

    fn take(&mut self, _: Lexeme, at: Cursor) -> Option<Tok> {
        self.take_ahead(at).1
    }

    fn placeholder(_: Placeholders, _: u16) -> Option<Tok> {
        None
    }
}
