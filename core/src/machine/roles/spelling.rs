//! What a token looks like to the reader of a message.

use crate::machine::tables::{Insertion, Word};

const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling<'w> {
    /// A comma, a semicolon, or the end of a line.
    Separator,
    Keyword,
    Punctuation(&'w str),
    /// An `indent` or a `dedent`.
    Invisible,
    /// It is always the same, but only its name is known.
    Named,
    /// A name, a number or their like, and the markers that no text has.
    Varying,
}

impl<'w> Spelling<'w> {
    pub fn of(word: &'w Word) -> Self {
        let shown = word.literal.as_ref().unwrap_or(&word.name);
        match shown.strip_prefix('`').and_then(|text| text.strip_suffix('`')) {
            _ if word.insertion != Insertion::Fixed => Self::Varying,
            Some("," | ";" | "\\n") => Self::Separator,
            Some(text) if text.ends_with(char::is_alphabetic) => Self::Keyword,
            Some(text) => Self::Punctuation(text),
            None if shown == Word::END_OF_LINE => Self::Separator,
            None if word.literal.is_some() => Self::Invisible,
            None => Self::Named,
        }
    }

    /// Whether they mirror each other, as `(` and `)` do, or `${` and `}`.
    pub fn is_closed_by(self, closer: Self) -> bool {
        let (Self::Punctuation(opener), Self::Punctuation(closer)) = (self, closer) else {
            return false;
        };
        let mirrors = |&(left, right): &(char, char)| {
            opener.contains(left) && !opener.contains(right) && closer.contains(right)
        };
        !matches!(closer, "=>" | "->") && BRACKETS.iter().any(mirrors)
    }

    pub fn is_arithmetic(self) -> bool {
        let is_sign = |c: char| "+-*/%<>=!&|^".contains(c);
        matches!(self, Self::Punctuation(text)
            if text.chars().all(is_sign) && !matches!(text, "=" | "=>" | "->"))
    }
}
