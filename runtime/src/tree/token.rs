//! The leaves of a tree.

use super::entries::{GAP, MISSING};
use super::{Node, Tree};
use crate::Span;
use core::fmt;

/// A leaf of a [`Tree`].
pub struct Token<'t, N: 'static, T: 'static> {
    pub(super) tree: &'t Tree<N, T>,
    pub(super) index: u32,
}

impl<'t, N: Copy, T: Copy> Token<'t, N, T> {
    /// Which token or skip it is.
    pub fn kind(self) -> T {
        self.tree.token_kinds[usize::from(self.tree.entries.get(self.index).kind)]
    }

    /// Its bytes in the text.
    pub fn span(self) -> Span {
        self.tree.span(self.index)
    }

    /// Its text, as the input has it.
    pub fn text(self) -> &'t str {
        &self.tree.text[self.span()]
    }

    /// The node that it is an element of.
    pub fn parent(self) -> Node<'t, N, T> {
        Node { tree: self.tree, index: self.tree.entries.parent(self.index) }
    }

    /// The next token in the whole tree, which may be trivia.
    pub fn next(self) -> Option<Self> {
        (self.index + 1..self.tree.entries.end(0)).find_map(|it| self.tree.element(it).token())
    }

    /// The token before it in the whole tree, which may be trivia.
    pub fn previous(self) -> Option<Self> {
        (0..self.index).rev().find_map(|index| self.tree.element(index).token())
    }

    /// Whether it is skipped text.
    pub fn is_trivia(self) -> bool {
        self.tree.entries.get(self.index).flags & GAP != 0
    }

    /// Whether recovery has inserted it. It is then empty.
    pub fn is_missing(self) -> bool {
        self.tree.entries.get(self.index).flags & MISSING != 0
    }
}

impl<N: Copy, T: Copy + fmt::Debug> fmt::Debug for Token<'_, N, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, Span { start, end }) = (self.kind(), self.span());
        write!(f, "{kind:?} {start}..{end} ")?;
        if self.is_missing() { f.write_str("missing") } else { self.text().fmt(f) }
    }
}
