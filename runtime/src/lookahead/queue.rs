//! The input that waits for the engine's loop: what a repair has planned, and what has been read
//! ahead in a fork that met an error.

use crate::source::{Cursor, Lexeme, Token};
use alloc::boxed::Box;
use alloc::collections::VecDeque;

/// The input that is still to be taken: the entries, and then all from `cursor` on.
#[derive(Clone, Default)]
pub(crate) struct Queue {
    pub(super) entries: VecDeque<Entry>,
    pub cursor: Cursor,
    /// Whether the entries alone must decide their forks, because the token after them is an error.
    pub is_draining: bool,
    /// Whether the input ends, for this parse, at a token that cannot go on.
    pub is_prefix: bool,
}

/// The last tokens in front of an error, among which its opener is sought if they are not on the stack.
#[derive(Default)]
pub(crate) struct Recent(VecDeque<Lexeme>);

impl Recent {
    /// Each error in an open fork looks back again, so this keeps their sum linear.
    const MAX_TOKENS: usize = 10_000;

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    pub(super) fn push(&mut self, lexeme: Lexeme) {
        if self.0.len() == Self::MAX_TOKENS {
            self.0.pop_front();
        }
        self.0.push_back(lexeme);
    }

    pub fn backwards(&self) -> impl Iterator<Item = Lexeme> {
        self.0.iter().rev().copied()
    }
}

#[derive(Clone)]
pub(super) enum Entry {
    Token(Token),
    /// There are few of these, and a repair may have millions of tokens.
    Stretch(Box<Stretch>),
}

/// Tokens that are read from the source again, as a fork may have any number of them.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub from: Cursor,
    pub until: Cursor,
    /// How many there are, and the last of them. A split operator counts as one.
    pub count: usize,
    pub last: Lexeme,
}

impl Stretch {
    /// Whether a reader that has come to `at` has had all the tokens.
    pub fn is_over(&self, at: Cursor) -> bool {
        at == self.until || at.position > self.until.position
    }
}

impl Entry {
    fn read_at(self) -> Option<Cursor> {
        match self {
            Self::Token(token) => token.read_at,
            Self::Stretch(stretch) => Some(stretch.from),
        }
    }
}

impl Queue {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The number of tokens.
    pub fn len(&self) -> usize {
        let count = |entry: &Entry| if let Entry::Stretch(it) = entry { it.count } else { 1 };
        self.entries.iter().map(count).sum()
    }

    /// The entry at `index`, if it is one token. A fork's first entry is, and so are all under `lr(k)`.
    pub fn token(&self, index: usize) -> Option<Token> {
        if let Entry::Token(token) = self.entries.get(index)? { Some(*token) } else { None }
    }

    /// The tokens that lie in no stretch. Those of a repair never do.
    pub fn listed_tokens(&self) -> impl Iterator<Item = Token> {
        (0..self.entries.len()).filter_map(|index| self.token(index))
    }

    pub fn last(&self) -> Option<Lexeme> {
        Some(match self.entries.back()? {
            Entry::Token(token) => token.lexeme,
            Entry::Stretch(stretch) => stretch.last,
        })
    }

    pub fn push_front(&mut self, token: Token) {
        self.entries.push_front(Entry::Token(token));
    }

    pub fn push_back(&mut self, token: Token) {
        self.entries.push_back(Entry::Token(token));
    }

    pub fn clear(&mut self) {
        self.entries.clear();
    }

    /// Keeps a token that was asked for as the one at `index`, if it was read from the source.
    pub(super) fn keep(&mut self, index: usize, token: Token, after: Cursor) {
        if index == self.entries.len() {
            self.push_back(token);
            self.cursor = after;
        }
    }

    /// Returns the entries from `index` on to the source. There may be several, as what was planned
    /// with an undecided token may not fit its answer.
    pub(super) fn refuse(&mut self, index: usize) {
        self.cursor = self.entries.drain(index..).find_map(Entry::read_at).unwrap_or(self.cursor);
    }
}
