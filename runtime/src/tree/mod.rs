//! Lossless syntax trees, for a grammar with `#[parser(tree = name)]`.
//!
//! The module that the option declares names [`Tree`], [`Node`] and [`Token`] with the grammar's own
//! kinds of node `N` and of token `T`, and has a typed view of each kind of node.
//!
//! ```
//! use sentential::tree::Event;
//!
//! sentential::grammar! {
//!     #[parser(tree = syntax)]
//!     struct Lists;
//!
//!     skip " ";
//!     pub rule list { "(" items:list* ")" }
//! }
//!
//! let tree = Lists.tree_list("(() (()) ");
//! assert_eq!(tree.errors().len(), 1);
//! assert_eq!(syntax::List::find(tree.root()).unwrap().items().count(), 2);
//! assert_eq!(tree.root().walk().filter(|event| matches!(event, Event::Enter(_))).count(), 5);
//! ```

mod builder;
mod drafts;
mod entries;
mod folds;
mod marks;
mod node;
#[allow(missing_docs, reason = "hidden from users")]
pub(crate) mod support;
mod token;

pub use node::{Element, Event, Node};
pub use token::Token;

use crate::Span;
use crate::error::{Error, render_all};
use alloc::boxed::Box;
use core::fmt;
use entries::Entries;

/// Deeper lines of an outline show their depth as a number, or it would be quadratic in the input.
const MAX_INDENTED_DEPTH: usize = 64;

/// A text, its nodes and tokens, and its syntax errors. `Debug` prints an outline.
#[derive(Clone)]
pub struct Tree<N: 'static, T: 'static> {
    text: Box<str>,
    entries: Entries,
    errors: Box<[Error]>,
    node_kinds: &'static [N],
    token_kinds: &'static [T],
}

impl<N: Copy, T: Copy> Tree<N, T> {
    /// The node of the kind `Root`, which covers the whole text.
    pub fn root(&self) -> Node<'_, N, T> {
        Node { tree: self, index: 0 }
    }

    /// The input.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The syntax errors, in the order in which they were found.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// All errors as [`Error::render`] shows them, with a blank line between two.
    pub fn render<'a>(&'a self, file_name: impl fmt::Display + 'a) -> impl fmt::Display + 'a {
        render_all(&self.errors, file_name, &self.text)
    }

    /// The token that holds the byte at `offset`, if the text is that long.
    pub fn token_at(&self, offset: usize) -> Option<Token<'_, N, T>> {
        (offset < self.text.len()).then(|| Token { tree: self, index: self.entries.at(offset) })
    }

    /// The smallest node that covers `span`, and the innermost of equals. It is the root for a span
    /// that goes past the text.
    pub fn node_at(&self, span: impl Into<Span>) -> Node<'_, N, T> {
        let (Span { start, end }, entries) = (span.into(), &self.entries);
        let around = |mut index: u32| {
            while index > 0 && !(entries.is_node(index) && self.span(index).end >= end) {
                index = entries.parent(index);
            }
            Node { tree: self, index }
        };
        // An empty span is also covered by what ends there.
        let before = if start < end { Some(start) } else { start.checked_sub(1) };
        let first = before.map_or(0, |offset| entries.at(offset));
        let covering = (first..=entries.at(start)).rev().map(around);
        covering.min_by_key(|node| node.text().len()).unwrap_or(self.root())
    }

    #[inline]
    fn span(&self, index: u32) -> Span {
        let start = |index: u32| self.entries.start(index).unwrap_or(self.text.len());
        Span { start: start(index), end: start(self.entries.end(index)) }
    }

    #[inline]
    fn element(&self, index: u32) -> Element<'_, N, T> {
        if self.entries.is_node(index) {
            Element::Node(Node { tree: self, index })
        } else {
            Element::Token(Token { tree: self, index })
        }
    }
}

impl<N: Copy + fmt::Debug, T: Copy + fmt::Debug> fmt::Debug for Tree<N, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for event in self.root().walk() {
            let element: &dyn fmt::Debug = match &event {
                Event::Enter(node) => node,
                Event::Token(token) => token,
                Event::Leave(_) => {
                    depth -= 1;
                    continue;
                }
            };
            if depth > MAX_INDENTED_DEPTH {
                writeln!(f, "[depth {depth}] {element:?}")?;
            } else {
                writeln!(f, "{:1$}{element:?}", "", 2 * depth)?;
            }
            depth += usize::from(matches!(event, Event::Enter(_)));
        }
        Ok(())
    }
}

/// A handle is a tree and an index, whatever the kinds are. Two are equal if they are the same
/// element of the same tree.
macro_rules! handle {
    ($name:ident) => {
        impl<N, T> Clone for $name<'_, N, T> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<N, T> Copy for $name<'_, N, T> {}

        impl<N, T> PartialEq for $name<'_, N, T> {
            fn eq(&self, other: &Self) -> bool {
                core::ptr::eq(self.tree, other.tree) && self.index == other.index
            }
        }

        impl<N, T> Eq for $name<'_, N, T> {}

        impl<N, T> core::hash::Hash for $name<'_, N, T> {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                self.index.hash(state);
            }
        }
    };
}

handle!(Node);
handle!(Token);
