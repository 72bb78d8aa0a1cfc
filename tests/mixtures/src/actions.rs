//! What the actions of a random grammar call, and what comes of running it.

use crate::trees::Shown;
use sentential::{Error, Recovered, Span};
use sentential_reference::model;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::{self, Debug};
use std::ops::Range;

/// Far more than any drawn or fuzzed text needs.
const MAX_ACTIONS: usize = 50_000;

#[derive(Clone, PartialEq, Eq)]
pub struct Node(pub String);

impl Debug for Node {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// The error of an action: its label.
pub type Refusal = String;

/// The labels of the actions that have run.
pub struct Log {
    pub labels: Vec<String>,
    /// How many actions succeed before one fails.
    allowance: usize,
    /// By the address of a token's text, how many actions had run when its conditions were asked.
    asked: RefCell<BTreeMap<usize, usize>>,
}

impl Log {
    pub fn new(allowance: usize) -> Self {
        Self { labels: Vec::new(), allowance, asked: RefCell::default() }
    }

    /// The condition of a token, which looks at the actions that have run.
    pub fn holds(&self, token: &str, text: &(impl AsRef<[u8]> + ?Sized)) -> bool {
        let text = text.as_ref();
        self.asked.borrow_mut().insert(text.as_ptr().addr(), self.labels.len());
        let token_actions = self.labels.iter().filter(|label| label.starts_with('T')).count();
        model::holds(token[1..].parse().unwrap_or(0), text.len(), token_actions)
    }

    pub fn asked(&self) -> Vec<usize> {
        self.asked.borrow().values().copied().collect()
    }

    pub fn node(&mut self, label: &str, values: &[&dyn Debug]) -> Result<Node, Refusal> {
        if self.labels.len() == self.allowance {
            return Err(label.to_owned());
        }
        assert!(self.labels.len() < MAX_ACTIONS, "the parser does not stop");
        self.labels.push(label.to_owned());
        Ok(Node(format!("{label}{values:?}")))
    }
}

/// A grammar, compiled or interpreted.
pub trait Parser {
    fn parse(&self, text: &str, log: &mut Log) -> Result<Node, Error<Refusal>>;
    fn recover(&self, text: &str, log: &mut Log) -> Recovered<Node, Refusal>;

    /// `None` if the grammar has no syntax tree.
    fn tree(&self, _text: &str, _log: &mut Log) -> Option<Shown> {
        None
    }

    /// `None` if the grammar has no syntax tree.
    fn recover_with_tree(
        &self,
        _text: &str,
        _log: &mut Log,
    ) -> Option<(Recovered<Node, Refusal>, Shown)> {
        None
    }

    /// It is called only if the grammar has `#[prefix]`.
    fn parse_prefix(&self, _text: &str, _log: &mut Log) -> Result<(Node, usize), Error<Refusal>> {
        unreachable!("the grammar has no `#[prefix]`")
    }
}

pub fn encode(text: &str) -> Vec<u8> {
    model::Grammar { is_bytes: true, ..model::Grammar::default() }.encode(text)
}

/// The other lexer of a grammar with `extern` tokens.
pub fn characters(text: &str) -> impl Iterator<Item = (Result<&str, ()>, Range<usize>)> {
    let spans = text.char_indices().map(|(at, letter)| at..at + letter.len_utf8());
    let tokens = spans.map(|span| (&text[span.clone()], span)).filter(|(token, _)| *token != " ");
    tokens.map(|(token, span)| (if token == "?" { Err(()) } else { Ok(token) }, span))
}

pub fn up_to_angle<I: AsRef<[u8]> + ?Sized>(_: &I, rest: &I) -> Option<usize> {
    Some(rest.as_ref().iter().position(|&byte| byte == b'>')? + 1)
}

/// Wrong before a wide character and at the end of the input.
pub fn one_byte<I: ?Sized>(_: &I, _: &I) -> Option<usize> {
    Some(1)
}

pub const THENS: [model::Then; 2] = [("up_to_angle", up_to_angle), ("one_byte", one_byte)];

pub fn is_short<I: ?Sized>(_: &I, at: Span) -> bool {
    at.end < at.start + 3
}

pub fn is_before_blank<I: AsRef<[u8]> + ?Sized>(input: &I, at: Span) -> bool {
    input.as_ref().get(at.end) == Some(&b' ')
}

pub fn is_at_even_offset<I: ?Sized>(_: &I, at: Span) -> bool {
    at.start & 1 == 0
}
