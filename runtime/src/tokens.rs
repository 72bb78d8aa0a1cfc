//! The source for tokens that come from another lexer.

use crate::error::{Error, ErrorKind};
use crate::source::{Cursor, END, INVALID, Lexeme, Payloads, Source, UNKNOWN};
use alloc::collections::VecDeque;
use core::convert::Infallible;
use core::ops::Range;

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
    /// `None` once it has ended.
    input: Option<I>,
    classify: C,
    /// The token at `position`. It has a slot of its own since there is seldom another.
    first: Option<(Lexeme, Option<Tok>)>,
    later: VecDeque<(Lexeme, Option<Tok>)>,
    position: usize,
    last_end: usize,
    /// The lexer's errors, by where they start.
    failures: VecDeque<(usize, X)>,
}

impl<I, C, Tok, X> Tokens<I, C, Tok, X>
where
    I: Iterator<Item = (Result<Tok, X>, Range<usize>)>,
    C: Fn(&Tok) -> u16,
{
    /// `classify` gives a token's kind, or `INVALID` if it matches no pattern.
    pub fn new(input: I, classify: C) -> Self {
        let (later, failures) = (VecDeque::new(), VecDeque::new());
        Self {
            input: Some(input),
            classify,
            first: None,
            later,
            position: 0,
            last_end: 0,
            failures,
        }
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
    fn pull(&mut self) -> (Lexeme, Option<Tok>) {
        let Some((item, Range { start, end })) = self.input.as_mut().and_then(I::next) else {
            self.input = None;
            return (Lexeme { kind: END, start: self.last_end, end: self.last_end }, None);
        };
        self.last_end = end;
        match item {
            Ok(token) => {
                let kind = (self.classify)(&token).min(UNKNOWN);
                (Lexeme { kind, start, end }, Some(token))
            }
            Err(failure) => {
                self.failures.push_back((start, failure));
                (Lexeme { kind: INVALID, start, end }, None)
            }
        }
    }

    #[cold]
    fn read_ahead(&mut self, distance: usize) -> Lexeme {
        while usize::from(self.first.is_some()) + self.later.len() <= distance {
            let token = self.pull();
            match self.first {
                None => self.first = Some(token),
                Some(_) => self.later.push_back(token),
            }
        }
        match &self.first {
            Some((lexeme, _)) if distance == 0 => *lexeme,
            _ => self.later[distance - 1].0,
        }
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<Tok> {
        self.position += 1;
        let token = self.first.take();
        if !self.later.is_empty() {
            self.first = self.later.pop_front();
        }
        token?.1
    }
}

impl<I, C, Tok, X> Source for Tokens<I, C, Tok, X>
where
    I: Iterator<Item = (Result<Tok, X>, Range<usize>)>,
    C: Fn(&Tok) -> u16,
{
    #[inline(always)]
    fn read(&mut self, at: Cursor, _: &[u16]) -> (Lexeme, Cursor) {
        let lexeme = if self.first.is_none() && at.position == self.position {
            let token = self.pull();
            self.first.insert(token).0
        } else {
            self.read_ahead(at.position - self.position)
        };
        (lexeme, Cursor { position: at.position + 1, modes: 0 })
    }

    fn release(&mut self, at: Cursor) {
        while self.position <= at.position {
            self.advance();
        }
    }
}

impl<I, C, Tok, X> Payloads for Tokens<I, C, Tok, X>
where
    I: Iterator<Item = (Result<Tok, X>, Range<usize>)>,
    C: Fn(&Tok) -> u16,
{
    /// `None` for a token that recovery inserts.
    type Payload = Option<Tok>;

    #[inline(always)]
    fn take(&mut self, _: Lexeme, at: Cursor) -> Option<Tok> {
        while self.position < at.position {
            self.advance();
        }
        self.advance()
    }

    fn placeholder(&self, _: u16) -> Option<Tok> {
        None
    }
}
