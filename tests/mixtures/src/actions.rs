//! What the actions of a random grammar call, and what comes of running it.

use sentential::{Error, Recovered};
use std::fmt::{self, Debug};
use std::ops::Range;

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
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Log {
    pub labels: Vec<String>,
    /// How many actions succeed before one fails.
    allowance: usize,
}

impl Log {
    pub fn new(allowance: usize) -> Self {
        Self { labels: Vec::new(), allowance }
    }

    pub fn node(&mut self, label: &str, values: &[&dyn Debug]) -> Result<Node, Refusal> {
        if self.labels.len() == self.allowance {
            return Err(label.to_owned());
        }
        self.labels.push(label.to_owned());
        Ok(Node(format!("{label}{values:?}")))
    }
}

/// A grammar, compiled or interpreted.
pub trait Parser {
    fn parse(&self, text: &str, log: &mut Log) -> Result<Node, Error<Refusal>>;
    fn recover(&self, text: &str, log: &mut Log) -> Recovered<Node, Refusal>;
}

/// The other lexer of a grammar with `extern` tokens.
pub fn characters(text: &str) -> impl Iterator<Item = (Result<&str, ()>, Range<usize>)> {
    let spans = text.char_indices().map(|(at, letter)| at..at + letter.len_utf8());
    let tokens = spans.map(|span| (&text[span.clone()], span)).filter(|(token, _)| *token != " ");
    tokens.map(|(token, span)| (if token == "?" { Err(()) } else { Ok(token) }, span))
}

pub fn up_to_angle(_: &str, rest: &str) -> Option<usize> {
    Some(rest.find('>')? + 1)
}

/// Wrong before a wide character and at the end of the input.
pub fn one_byte(_: &str, _: &str) -> Option<usize> {
    Some(1)
}

pub const THENS: [sentential_reference::model::Then; 2] =
    [("up_to_angle", up_to_angle), ("one_byte", one_byte)];
