//! What the lexer reads, text or bytes, and the user's functions that look at it.

use super::extend::end_by_then;
use super::runs::text_of;
use crate::Span;
use crate::values::unlikely;
use sentential_format::kind::Kind;
use sentential_format::lexicon::Lexicon;

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// `str` or `[u8]`.
pub trait Input: 'static {
    /// For a lexer that has no functions.
    const NO_FUNCTIONS: &'static Functions<Self> = &Functions { scanners: &[], guards: &[] };

    fn bytes(&self) -> &[u8];

    /// `None` if it would end past the input or cut a character.
    fn part(&self, start: usize, end: usize) -> Option<&Self>;

    /// The same for a token, which is known to lie right.
    fn token(&self, start: usize, end: usize) -> &Self;

    fn from_bytes(bytes: &[u8]) -> &Self;

    fn subject(&self, functions: &'static Functions<Self>) -> Subject<'_>;

    /// The input that `subject` was made of, if it is of this type.
    fn of(subject: Subject<'_>) -> Option<&Self>;
}

/// A `then` function: from the matched text and the rest, how many more bytes belong to the token.
pub(super) type Then<I> = fn(&I, &I) -> Option<usize>;

/// By the numbers that patterns know them by. A match whose function is missing stands as it is.
#[derive(Debug)]
pub struct Functions<I: ?Sized + 'static> {
    pub scanners: &'static [Then<I>],
    pub guards: &'static [fn(&I, Span) -> bool],
}

impl Input for str {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn part(&self, start: usize, end: usize) -> Option<&Self> {
        self.get(start..end)
    }

    #[inline(always)]
    fn token(&self, start: usize, end: usize) -> &Self {
        text_of(self, start, end)
    }

    fn from_bytes(bytes: &[u8]) -> &Self {
        core::str::from_utf8(bytes).unwrap_or_default()
    }

    #[inline]
    fn subject(&self, functions: &'static Functions<Self>) -> Subject<'_> {
        Subject::Text(self, functions)
    }

    #[inline]
    fn of(subject: Subject<'_>) -> Option<&Self> {
        if let Subject::Text(text, _) = subject { Some(text) } else { None }
    }
}

impl Input for [u8] {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn part(&self, start: usize, end: usize) -> Option<&Self> {
        self.get(start..end)
    }

    #[inline(always)]
    fn token(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_default()
    }

    fn from_bytes(bytes: &[u8]) -> &Self {
        bytes
    }

    #[inline]
    fn subject(&self, functions: &'static Functions<Self>) -> Subject<'_> {
        Subject::Bytes(self, functions)
    }

    #[inline]
    fn of(subject: Subject<'_>) -> Option<&Self> {
        if let Subject::Bytes(bytes, _) = subject { Some(bytes) } else { None }
    }
}

/// Either kind of input, so that the table scanner is compiled once. To its automaton, each of the
/// `Bytes` is the character of that number.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Text(&'a str, &'static Functions<str>),
    Bytes(&'a [u8], &'static Functions<[u8]>),
}

impl<'a> Subject<'a> {
    #[inline(always)]
    pub(super) fn bytes(self) -> &'a [u8] {
        match self {
            Self::Text(text, _) => text.as_bytes(),
            Self::Bytes(bytes, _) => bytes,
        }
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.bytes().len()
    }

    /// The character at `at`, which is before the end, and its length.
    #[inline(always)]
    pub(super) fn character(self, at: usize) -> (char, usize) {
        match self {
            Self::Text(text, _) => {
                let character = text[at..].chars().next().unwrap_or_default();
                (character, character.len_utf8())
            }
            Self::Bytes(bytes, _) => (bytes[at].into(), 1),
        }
    }

    /// The same position, but past a byte-order mark at the start of a text.
    #[inline]
    pub(super) fn past_mark(self, position: usize) -> usize {
        let is_text = matches!(self, Self::Text(..));
        let is_marked = position == 0 && is_text && self.bytes().starts_with(BYTE_ORDER_MARK);
        if is_marked { BYTE_ORDER_MARK.len() } else { position }
    }

    pub(super) fn end_by_then(self, index: u16, start: usize, middle: usize) -> Option<usize> {
        match self {
            Self::Text(text, functions) => end_by_then(functions, index, text, start, middle),
            Self::Bytes(bytes, functions) => end_by_then(functions, index, bytes, start, middle),
        }
    }

    /// Whether a `then` function would end the token at once, if the input stopped after `opener`.
    pub(super) fn then_takes_alone(self, index: u16, opener: Span) -> bool {
        let alone = match self {
            Self::Text(text, functions) => Subject::Text(&text[..opener.end], functions),
            Self::Bytes(bytes, functions) => Subject::Bytes(&bytes[..opener.end], functions),
        };
        alone.end_by_then(index, opener.start, opener.end).is_some()
    }

    pub(super) fn passes(self, guard: u16, at: Span) -> bool {
        let index = usize::from(guard);
        match self {
            Self::Text(text, functions) => {
                functions.guards.get(index).is_none_or(|it| it(text, at))
            }
            Self::Bytes(bytes, functions) => {
                functions.guards.get(index).is_none_or(|it| it(bytes, at))
            }
        }
    }
}

/// A token's text. Most are never wanted, so it is cut out only on demand.
pub struct Slice<'input, I: ?Sized = str> {
    pub(super) input: &'input I,
    pub(super) start: usize,
    pub(super) end: usize,
    /// The text, if the token has no bytes in the input.
    pub(super) if_empty: &'input I,
}

impl<'input, I: Input + ?Sized> Slice<'input, I> {
    #[inline(always)]
    pub fn text(&self) -> &'input I {
        if self.start < self.end {
            return self.input.token(self.start, self.end);
        }
        unlikely();
        self.if_empty
    }

    /// A token that recovery inserts.
    pub fn placeholder(lexicon: &Lexicon, kind: Kind) -> Self {
        let text = placeholder_text(lexicon, kind);
        Self { input: text, start: 0, end: 0, if_empty: text }
    }
}

/// The text of a token that recovery inserts, or the empty text for the `error` symbol.
pub(super) fn placeholder_text<I: Input + ?Sized>(lexicon: &Lexicon, kind: Kind) -> &'static I {
    I::from_bytes(lexicon.placeholders.get(kind.index()).copied().unwrap_or_default())
}

impl<I: ?Sized> Clone for Slice<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Slice<'_, I> {}
