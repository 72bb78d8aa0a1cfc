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

#[allow(missing_docs, reason = "hidden from users")]
mod builder;
mod chain;
mod entries;
mod node;
mod token;

pub use node::{Element, Event, Node};
pub use token::Token;

/// What generated code calls.
#[allow(missing_docs, reason = "hidden from users")]
pub(crate) mod support {
    pub use super::builder::Blueprint;
    pub use super::node::{bound_elements, bound_nodes, bound_tokens};

    use super::builder::Builder;
    use super::{MAX_BYTES, Tree, refusal};
    use crate::lexer::{Direct, Text};
    use crate::recovery::recover;

    /// `kinds` has those of nodes and of leaves, by their numbers.
    pub fn tree<D: Direct<Input = str>, N, T>(
        blueprint: &Blueprint,
        start_state: u16,
        kinds: (&'static [N], &'static [T]),
        input: &str,
    ) -> Tree<N, T> {
        // Parsing the copy lets a token's text be told from a placeholder by its address.
        let text = alloc::boxed::Box::<str>::from(input);
        let (entries, errors) = if text.len() > MAX_BYTES {
            refusal(blueprint, text.len())
        } else {
            let source = &mut Text::<D>::with_direct(blueprint.lexicon, blueprint.functions, &text);
            let mut builder = Builder::new(blueprint, &text);
            let (is_accepted, errors) =
                recover(blueprint.tables, start_state, source, &mut builder);
            (builder.finish(is_accepted), errors)
        };
        Tree { text, entries, errors: errors.into(), node_kinds: kinds.0, token_kinds: kinds.1 }
    }
}

use crate::Span;
use crate::error::{Error, Report};
use crate::lexer::NO_TOKEN;
use crate::source::{INVALID, Lexeme};
use alloc::boxed::Box;
use alloc::vec::Vec;
use builder::Blueprint;
use chain::{Chain, HEAD};
use core::fmt;
use entries::{Entries, GAP};
use sentential_format::shape::ERROR;

/// Offsets take 32 bits.
const MAX_BYTES: usize = u32::MAX as usize;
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

/// A text that is too long is one invalid token.
fn refusal(blueprint: &Blueprint, length: usize) -> (Entries, Vec<Error>) {
    let mut chain = Chain::new(0);
    chain.push_token(NO_TOKEN, 0, length);
    chain.node(ERROR, GAP, HEAD, chain.last);
    let found = Lexeme { kind: INVALID, start: 0, end: 0 };
    let report = Report::unexpected(blueprint.tables, found, Some(b"input of 4 GiB or more"), &[]);
    (chain.finish(), [report.into_error()].into())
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
        let first = entries.at(if start < end { start } else { start.saturating_sub(1) });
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
