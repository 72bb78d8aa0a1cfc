//! The source for tokens that come from another lexer.

use crate::Span;
use crate::error::{Error, ErrorKind};
use crate::source::{
    Cursor, DirectFeed, ExternFeed, Feed, Lexeme, Lexical, Passed, Source, Takes, Token,
};
use crate::values::unlikely;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;
use sentential_format::gap::{Columns, Gap};
use sentential_format::kind::Kind;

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

/// What [`Spanned`] is for a grammar whose `type LexError` is `X`.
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
    /// `None` once it is taken, and for a token that recovery inserts.
    current: Option<Tok>,
    /// Empty unless a token is refused or a fork looks ahead. Nothing is read past an `END` in it.
    ahead: VecDeque<(Lexeme, Option<Tok>)>,
    /// The position of the first token in `ahead`, or else of the iterator's next.
    position: usize,
    /// The end of the iterator's last token, where the end of the input lies.
    last_end: usize,
    /// The lexer's errors, by where they start.
    failures: VecDeque<(usize, X)>,
    conditions: Conditions<Tok>,
    columns: Columns,
}

/// Patterns are opaque, so which tokens compete shows only as the input is read. Each set that
/// occurs gets an undecided kind.
struct Conditions<Tok> {
    first_kind: u16,
    /// Lists the kinds that a token may turn out to be.
    candidates: fn(&Tok, &mut Vec<Kind>),
    sets: Vec<Vec<Kind>>,
    spare: Vec<Kind>,
}

impl<Tok> Conditions<Tok> {
    fn new(first_kind: u16, candidates: fn(&Tok, &mut Vec<Kind>)) -> Self {
        Self { first_kind, candidates, sets: Vec::new(), spare: Vec::new() }
    }

    #[inline(never)]
    fn kind_of(&mut self, token: &Tok, columns: Columns, gap: Gap) -> Kind {
        self.spare.clear();
        (self.candidates)(token, &mut self.spare);
        self.spare.iter_mut().for_each(|kind| *kind = columns.after(*kind, || gap));
        let index = self.sets.iter().position(|set| *set == self.spare).unwrap_or_else(|| {
            self.sets.push(self.spare.clone());
            self.sets.len() - 1
        });
        let kind = u16::try_from(usize::from(self.first_kind) + index).ok().map(Kind);
        kind.filter(|&kind| kind < Kind::FIRST_MARKER).unwrap_or(Kind::UNKNOWN)
    }
}

impl<I, C, Tok, X> Tokens<I, C, Tok, X>
where
    I: Iterator<Item = (Result<Tok, X>, Range<usize>)>,
    C: Fn(&Tok) -> Kind,
{
    /// `classify` gives a token's kind, or [`Kind::UNKNOWN`] if it matches no pattern.
    pub fn new(input: I, classify: C) -> Self {
        Self {
            input,
            classify,
            current: None,
            ahead: VecDeque::new(),
            position: 0,
            last_end: 0,
            failures: VecDeque::new(),
            conditions: Conditions::new(0, |_, _| {}),
            columns: Columns::default(),
        }
    }

    /// For a grammar of `token_count` tokens in which `classify` may give [`Kind::CONDITIONAL`].
    pub fn with_conditions(self, token_count: u16, candidates: fn(&Tok, &mut Vec<Kind>)) -> Self {
        Self { conditions: Conditions::new(token_count, candidates), ..self }
    }

    /// For a grammar that has gap attributes.
    pub fn with_columns(self, columns: Columns) -> Self {
        Self { columns, ..self }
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

    #[inline(never)]
    fn pop_ahead(&mut self) -> (Passed, Option<Tok>) {
        let (lexeme, token) = self.ahead.pop_front().unwrap_or_else(|| self.pull_next());
        (lexeme.into(), token)
    }

    #[cold]
    fn note_failure(&mut self, start: usize, failure: X) {
        self.failures.push_back((start, failure));
    }
}

impl<I, C, Tok, X> Source for Tokens<I, C, Tok, X>
where
    I: Iterator<Item = (Result<Tok, X>, Range<usize>)>,
    C: Fn(&Tok) -> Kind,
{
    fn read(&mut self, mut at: Cursor, takes: Takes) -> (Lexeme, Cursor) {
        (self.read_ahead(&mut at, takes), at)
    }

    #[inline]
    fn read_ahead(&mut self, at: &mut Cursor, _: Takes) -> Lexeme {
        let distance = at.position - self.position;
        at.position += 1;
        at.context.follows_implied = false;
        while self.ahead.len() <= distance {
            let token = match self.ahead.back() {
                Some(&(end @ Lexeme { kind: Kind::END, .. }, _)) => (end, None),
                _ => self.pull_next(),
            };
            self.ahead.push_back(token);
        }
        self.ahead[distance].0
    }

    fn held_bytes(&self) -> usize {
        self.ahead.len() * size_of::<(Lexeme, Option<Tok>)>()
    }

    fn answers(&self, kind: Kind) -> &[Kind] {
        let index = usize::from(kind.0.wrapping_sub(self.conditions.first_kind));
        self.conditions.sets.get(index).map_or(&[], Vec::as_slice)
    }

    fn bytes(&self) -> Option<&[u8]> {
        None
    }

    fn lexer(&mut self) -> Option<&mut dyn Lexical> {
        None
    }
}

impl<I, C, Tok, X> Feed for Tokens<I, C, Tok, X>
where
    I: Iterator<Item = (Result<Tok, X>, Range<usize>)>,
    C: Fn(&Tok) -> Kind,
{
    /// `None` for a token that recovery inserts.
    type Payload = Option<Tok>;

    fn source(&mut self) -> &mut dyn Source {
        self
    }

    fn present(&mut self, token: Token, next: Cursor) -> bool {
        self.current = None;
        let Some(at) = token.read_at else { return false };
        // Recovery has deleted the tokens in between.
        self.ahead.drain(..at.position - self.position);
        self.current = self.ahead.pop_front().and_then(|(_, token)| token);
        self.position = at.position + 1;
        self.position == next.position
    }

    #[inline(always)]
    fn next(&mut self, _: usize) -> Lexeme {
        let lexeme;
        (lexeme, self.current) = self.advance();
        lexeme
    }

    #[inline(always)]
    fn peek(&mut self, at: &mut Cursor) -> Kind {
        self.read_ahead(at, &mut |_| true).kind
    }

    fn inspect<T>(&self, _: Lexeme, look: impl FnOnce(&Option<Tok>) -> T) -> T {
        look(&self.current)
    }

    #[inline(always)]
    fn take(&mut self, _: Lexeme) -> Option<Tok> {
        self.current.take()
    }

    fn put_back(&mut self, current: Lexeme) {
        self.ahead.push_front((current, self.current.take()));
        self.position -= 1;
    }

    fn cursor(&self, _: usize) -> Cursor {
        Cursor::at(self.position)
    }

    fn next_skip(&mut self, _: usize) -> Option<(u16, Span, Option<Tok>)> {
        None
    }

    fn pass(&mut self, _: Lexeme) {}

    fn has_skips(&self) -> bool {
        false
    }
}

impl<I, C, Tok, X> DirectFeed for Tokens<I, C, Tok, X>
where
    I: Iterator<Item = (Result<Tok, X>, Range<usize>)>,
    C: Fn(&Tok) -> Kind,
{
    fn unread(&mut self, last: Lexeme) -> Cursor {
        self.ahead.push_front((last, None));
        Cursor::at(self.position)
    }

    fn cursor_after(&mut self, _: Lexeme) -> Cursor {
        Cursor::at(self.position)
    }
}

impl<I, C, Tok, X> ExternFeed for Tokens<I, C, Tok, X>
where
    I: Iterator<Item = (Result<Tok, X>, Range<usize>)>,
    C: Fn(&Tok) -> Kind,
{
    #[inline(always)]
    fn pull(&mut self, last_end: usize) -> (Lexeme, Option<Tok>) {
        match self.input.next() {
            Some((Ok(token), Range { start, end })) => {
                let gap = || Gap::of_spans(last_end, start);
                let kind = match (self.classify)(&token) {
                    Kind::CONDITIONAL => self.conditions.kind_of(&token, self.columns, gap()),
                    kind => self.columns.after(kind, gap),
                };
                (Lexeme { kind, start, end }, Some(token))
            }
            Some((Err(failure), Range { start, end })) => {
                self.note_failure(start, failure);
                (Lexeme { kind: Kind::INVALID, start, end }, None)
            }
            None => {
                unlikely();
                (Lexeme::empty(Kind::END, last_end), None)
            }
        }
    }

    #[inline(always)]
    fn advance(&mut self) -> (Lexeme, Option<Tok>) {
        self.position += 1;
        if self.ahead.is_empty() {
            return self.pull_next();
        }
        unlikely();
        let (lexeme, token) = self.pop_ahead();
        (lexeme.into(), token)
    }
}
