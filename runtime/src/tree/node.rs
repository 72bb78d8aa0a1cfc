//! Nodes, and the ways through them. None recurses or allocates.

use super::entries::GAP;
use super::{Token, Tree};
use crate::Span;
use core::fmt;
use core::iter::successors;
use sentential_format::shape::{MAX_FIELDS, SEPARATOR};

/// An inner node of a [`Tree`].
pub struct Node<'t, N: 'static, T: 'static> {
    pub(super) tree: &'t Tree<N, T>,
    pub(super) index: u32,
}

/// A node or a token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Element<'t, N: 'static, T: 'static> {
    /// A node.
    Node(Node<'t, N, T>),
    /// A token.
    Token(Token<'t, N, T>),
}

/// A step of [`Node::walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event<'t, N: Copy + 'static, T: Copy + 'static> {
    /// A node begins.
    Enter(Node<'t, N, T>),
    /// A token of the last node that has begun and not ended.
    Token(Token<'t, N, T>),
    /// A node ends.
    Leave(Node<'t, N, T>),
}

impl<'t, N: Copy, T: Copy> Node<'t, N, T> {
    /// Which rule or `#[node]` has made it.
    pub fn kind(self) -> N {
        self.tree.node_kinds[usize::from(self.tree.entries.get(self.index).kind)]
    }

    /// Its bytes in the text.
    pub fn span(self) -> Span {
        self.tree.span(self.index)
    }

    /// The text of all its tokens, trivia included.
    pub fn text(self) -> &'t str {
        &self.tree.text[self.span()]
    }

    /// `None` for the root.
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| Self { index: self.tree.entries.parent(self.index), ..self })
    }

    /// The next node with the same parent.
    pub fn next_sibling(self) -> Option<Self> {
        let later = self.parent()?.indices_from(self.tree.entries.end(self.index));
        later.map(|index| self.tree.element(index)).find_map(Element::node)
    }

    /// The node before it with the same parent.
    pub fn previous_sibling(self) -> Option<Self> {
        let earlier = successors(Some(self.index), |&index| self.tree.entries.previous(index));
        earlier.skip(1).find_map(|index| self.tree.element(index).node())
    }

    /// The nodes directly under it.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.elements().filter_map(Element::node)
    }

    /// The nodes and tokens directly under it, trivia included.
    pub fn elements(self) -> impl Iterator<Item = Element<'t, N, T>> + Clone {
        self.indices_from(self.index + 1).map(move |index| self.tree.element(index))
    }

    /// Itself, and then all nodes under it, each before its children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.subtree().filter_map(Element::node)
    }

    /// All leaves under it, trivia included.
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Token<'t, N, T>> + Clone {
        self.subtree().filter_map(Element::token)
    }

    /// Enters it, goes through all under it in the order of the text, and leaves it.
    pub fn walk(self) -> impl Iterator<Item = Event<'t, N, T>> + Clone {
        let (tree, entries) = (self.tree, &self.tree.entries);
        successors(Some(Event::Enter(self)), move |event| {
            let (parent, next) = match *event {
                Event::Enter(node) => (node.index, node.index + 1),
                Event::Token(token) => (entries.parent(token.index), token.index + 1),
                Event::Leave(node) if node == self => return None,
                Event::Leave(node) => (entries.parent(node.index), entries.end(node.index)),
            };
            Some(match (next < entries.end(parent)).then(|| tree.element(next)) {
                Some(Element::Node(node)) => Event::Enter(node),
                Some(Element::Token(token)) => Event::Token(token),
                None => Event::Leave(Self { tree, index: parent }),
            })
        })
    }

    fn subtree(self) -> impl DoubleEndedIterator<Item = Element<'t, N, T>> + Clone {
        (self.index..self.tree.entries.end(self.index)).map(move |index| self.tree.element(index))
    }

    /// Those of its elements, from the one at `first` on.
    fn indices_from(self, first: u32) -> impl Iterator<Item = u32> + Clone {
        let (entries, end) = (&self.tree.entries, self.tree.entries.end(self.index));
        let within = move |index: u32| (index < end).then_some(index);
        successors(within(first), move |&index| within(entries.end(index)))
    }

    /// The elements that have this field and none of the flags `without`.
    fn bound(self, field: u16, without: u16) -> impl Iterator<Item = Element<'t, N, T>> + Clone {
        let fits = move |&index: &u32| {
            self.tree.entries.get(index).flags & (MAX_FIELDS | without) == field
        };
        self.indices_from(self.index + 1).filter(fits).map(move |index| self.tree.element(index))
    }
}

impl<'t, N: Copy, T: Copy> Element<'t, N, T> {
    /// The node, if it is one.
    pub fn node(self) -> Option<Node<'t, N, T>> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    /// The token, if it is one.
    pub fn token(self) -> Option<Token<'t, N, T>> {
        if let Self::Token(token) = self { Some(token) } else { None }
    }

    /// Its bytes in the text.
    pub fn span(self) -> Span {
        match self {
            Self::Node(node) => node.span(),
            Self::Token(token) => token.span(),
        }
    }

    /// Its text, as the input has it.
    pub fn text(self) -> &'t str {
        match self {
            Self::Node(node) => node.text(),
            Self::Token(token) => token.text(),
        }
    }
}

#[allow(missing_docs, reason = "hidden from users")]
pub fn bound_elements<'t, N: Copy, T: Copy>(
    node: Node<'t, N, T>,
    field: u16,
) -> impl Iterator<Item = Element<'t, N, T>> + Clone {
    node.bound(field, GAP)
}

#[allow(missing_docs, reason = "hidden from users")]
pub fn bound_nodes<'t, N: Copy, T: Copy>(
    node: Node<'t, N, T>,
    field: u16,
) -> impl Iterator<Item = Node<'t, N, T>> + Clone {
    node.bound(field, GAP | SEPARATOR).filter_map(Element::node)
}

#[allow(missing_docs, reason = "hidden from users")]
pub fn bound_tokens<'t, N: Copy, T: Copy>(
    node: Node<'t, N, T>,
    field: u16,
) -> impl Iterator<Item = Token<'t, N, T>> + Clone {
    node.bound(field, GAP | SEPARATOR).filter_map(Element::token)
}

impl<N: Copy + fmt::Debug, T: Copy> fmt::Debug for Node<'_, N, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, Span { start, end }) = (self.kind(), self.span());
        write!(f, "{kind:?} {start}..{end}")
    }
}

impl<N: Copy + fmt::Debug, T: Copy + fmt::Debug> fmt::Debug for Element<'_, N, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Node(node) => node.fmt(f),
            Self::Token(token) => token.fmt(f),
        }
    }
}
