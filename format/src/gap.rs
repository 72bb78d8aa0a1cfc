//! What lies between two tokens, and the two features that depend on it.

use crate::automaton::field;
use crate::kind::Kind;

/// The skipped text in front of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// The token starts where the one before it ends.
    Empty,
    WithinLine,
    /// The gap holds a line break, or the token is the first of the input.
    LineBreak,
}

impl Gap {
    pub const ALL: [Self; 3] = [Self::Empty, Self::WithinLine, Self::LineBreak];

    /// The gap of `text` from the end of one token, which is `before`, to the `start` of the next.
    #[inline(always)]
    pub fn of_text(text: &[u8], before: usize, start: usize) -> Self {
        // Most gaps are empty or one space, and which of the two is hard to predict.
        let length = start.wrapping_sub(before);
        match text.get(before) {
            Some(&first) if before > 0 && length <= usize::from(first == b' ') => {
                if length == 0 {
                    Self::Empty
                } else {
                    Self::WithinLine
                }
            }
            Some(b'\n') if before < start => Self::LineBreak,
            _ => Self::of_any_text(text, before, start),
        }
    }

    #[inline(never)]
    fn of_any_text(text: &[u8], before: usize, start: usize) -> Self {
        let gap = text.get(before..start).unwrap_or_default();
        // U+2028 and U+2029 are `E2 80 A8` and `E2 80 A9`.
        let breaks = |at| matches!(gap[at..], [b'\n' | b'\r', ..] | [0xE2, 0x80, 0xA8 | 0xA9, ..]);
        if (0..gap.len()).any(breaks) { Self::LineBreak } else { Self::of_spans(before, start) }
    }

    /// The gap as far as positions tell it, which is all that is known of another lexer's tokens.
    #[inline(always)]
    pub fn of_spans(before: usize, start: usize) -> Self {
        match before {
            0 => Self::LineBreak,
            _ if start <= before => Self::Empty,
            _ => Self::WithinLine,
        }
    }
}

/// For each kind, in 16 bits each, the kind that it is after each [`Gap`].
///
/// A token that a gap attribute can apply to has several columns in the table of actions, and so several
/// kinds. A source hands out those kinds. Actions, trees and messages know only the *base* kind, which is
/// that after a gap within a line. The table is empty for a grammar without such attributes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Columns(pub &'static [u8]);

impl Columns {
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        self.0.is_empty()
    }

    /// The kind after a gap. `gap` is called only if the grammar has gap attributes.
    #[inline(always)]
    pub fn after(self, kind: Kind, gap: impl FnOnce() -> Gap) -> Kind {
        self.0
            .as_chunks::<6>()
            .0
            .get(kind.index())
            .map_or(kind, |record| Kind(field(record, 2 * gap() as usize)))
    }

    #[inline(always)]
    pub fn base(self, kind: Kind) -> Kind {
        self.after(kind, || Gap::WithinLine)
    }
}

/// A token that has no text, and that the parser supplies where the next token can only come after it.
#[derive(Clone, Copy, Debug)]
pub struct Implied {
    pub token: Kind,
    /// Whether it is supplied in front of any token that starts a line.
    pub at_new_line: bool,
    /// The base kinds that it is supplied in front of wherever they stand, or `None` for all.
    pub before: Option<&'static [Kind]>,
}

impl Implied {
    /// Whether its condition holds in front of a token of the base kind `next`.
    #[inline]
    pub fn may_precede(&self, next: Kind, gap: impl FnOnce() -> Gap) -> bool {
        self.before.is_none_or(|kinds| kinds.contains(&next))
            || self.at_new_line && gap() == Gap::LineBreak
    }
}
