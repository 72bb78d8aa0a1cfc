//! What a token looks like in the input, as far as that bears on its role.

use crate::machine::tables::{Form, Insertion, Word};

const BRACKETS: [(u8, u8); 4] = [(b'(', b')'), (b'[', b']'), (b'{', b'}'), (b'<', b'>')];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling<'w> {
    /// A comma, a semicolon, or the end of a line.
    Separator,
    Keyword,
    Punctuation(&'w [u8]),
    /// An `indent` or a `dedent`.
    Invisible,
    /// It is always the same, but only its name is known.
    Named,
    /// A name, a number or their like, and the markers that no text has.
    Varying,
}

impl<'w> Spelling<'w> {
    pub fn of(word: &'w Word) -> Self {
        match &word.form {
            _ if word.insertion != Insertion::Fixed => Self::Varying,
            Form::Literal(text) => Self::of_literal(text),
            Form::EndOfLine => Self::Separator,
            Form::Indentation => Self::Invisible,
            Form::Unknown => Self::Named,
        }
    }

    fn of_literal(text: &'w [u8]) -> Self {
        let ends_in_letter = str::from_utf8(text).is_ok_and(|it| it.ends_with(char::is_alphabetic));
        match text {
            b"," | b";" | b"\n" | b"\r\n" => Self::Separator,
            _ if ends_in_letter => Self::Keyword,
            _ => Self::Punctuation(text),
        }
    }

    /// Whether some punctuation could close this token as a bracket.
    pub fn is_opening_bracket(self) -> bool {
        let Self::Punctuation(text) = self else { return false };
        BRACKETS.iter().any(|(left, right)| text.contains(left) && !text.contains(right))
    }

    /// Whether they mirror each other, as `(` and `)` do, or `${` and `}`.
    pub fn is_closed_by(self, closer: Self) -> bool {
        let (Self::Punctuation(opener), Self::Punctuation(closer)) = (self, closer) else {
            return false;
        };
        let mirrors = |(left, right): &(u8, u8)| {
            opener.contains(left) && !opener.contains(right) && closer.contains(right)
        };
        !matches!(closer, b"=>" | b"->") && BRACKETS.iter().any(mirrors)
    }

    pub fn is_arithmetic(self) -> bool {
        let is_sign = |byte: &u8| b"+-*/%<>=!&|^".contains(byte);
        matches!(self, Self::Punctuation(text)
            if text.iter().all(is_sign) && !matches!(text, b"=" | b"=>" | b"->"))
    }
}
