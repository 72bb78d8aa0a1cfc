//! All of an error but the user's own type, so that the code that builds it is compiled once.

use super::message::quote;
use super::{Error, ErrorKind, Parts, Repair};
use crate::Span;
use crate::source::{BAD_DEDENT, BAD_TABS, END, INVALID, Lexeme};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use sentential_format::tables::Tables;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Found {
    /// As the message shows it, or empty if nothing is known of it.
    Token(String),
    Invalid(String),
    /// The start of a token that has no proper end.
    Unfinished(String),
    End,
    TooDeep(usize),
    TooAmbiguous,
    BadDedent,
    BadTabs,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Report {
    pub span: Span,
    pub repairs: Vec<Repair>,
    /// How many tokens recovery passed over.
    pub skipped: usize,
    pub(super) found: Found,
    pub(super) expected: Vec<&'static str>,
    /// `expected` as the message shows it, with the `#[name]`s of rules for their first tokens.
    pub(super) summary: Vec<&'static str>,
    /// The inserted tokens of `repairs`, as the message shows them.
    pub(super) missing: Vec<&'static str>,
}

impl Report {
    pub(super) fn at(span: Span) -> Self {
        let (repairs, expected, summary, missing) = Default::default();
        let found = Found::Token(String::new());
        Self { span, repairs, skipped: 0, found, expected, summary, missing }
    }

    pub fn unexpected(
        tables: &Tables,
        found: Lexeme,
        text: Option<&[u8]>,
        expected: &[u16],
    ) -> Self {
        let span = Span { start: found.start, end: found.end };
        let shown = match text {
            None | Some([]) => tables.shown(found.kind).into(),
            Some(text) => quote(text),
        };
        let found = match found.kind {
            BAD_DEDENT => return Self { found: Found::BadDedent, ..Self::at(span) },
            BAD_TABS => return Self { found: Found::BadTabs, ..Self::at(span) },
            END => Found::End,
            INVALID => Found::Invalid(shown),
            _ => Found::Token(shown),
        };
        let summary = summarize(tables, expected);
        let expected = distinct(expected.iter().map(|&token| tables.tokens[token as usize]));
        Self { found, expected, summary, ..Self::at(span) }
    }

    pub fn insert(&mut self, tables: &Tables, token: u16, at: usize) {
        self.repairs.push(Repair::Insert { token: tables.tokens[token as usize], at });
        self.missing.push(tables.shown(token));
    }

    /// The fault lies within the token, so the message need not say what else could have come.
    pub fn unfinished(self) -> Self {
        let Found::Invalid(text) = self.found else { return self };
        Self { found: Found::Unfinished(text), summary: Vec::new(), ..self }
    }

    pub(super) fn unclosed(&self) -> Option<Span> {
        None
    }

    pub fn is_indentation(&self) -> bool {
        matches!(self.found, Found::BadDedent | Found::BadTabs)
    }

    pub fn too_deep(tables: &Tables, found: Lexeme) -> Self {
        let span = Span { start: found.start, end: found.end };
        Self { found: Found::TooDeep(tables.max_depth.unwrap_or(0)), ..Self::at(span) }
    }

    pub fn too_ambiguous(first: Lexeme) -> Self {
        Self { found: Found::TooAmbiguous, ..Self::at(Span { start: first.start, end: first.end }) }
    }

    pub fn is_too_ambiguous(&self) -> bool {
        self.found == Found::TooAmbiguous
    }

    /// For a token that was refused and then taken, as it can if a `then` scanner keeps state.
    pub fn inconsistent() -> Self {
        Self { found: Found::Invalid(String::new()), ..Self::at(Span::default()) }
    }

    pub fn into_error<E>(self) -> Error<E> {
        let kind = match self.found {
            Found::Token(_) => ErrorKind::UnexpectedToken,
            Found::Invalid(_) | Found::Unfinished(_) => ErrorKind::InvalidToken,
            Found::End => ErrorKind::UnexpectedEnd,
            Found::TooDeep(_) => ErrorKind::TooDeep,
            Found::TooAmbiguous => ErrorKind::TooAmbiguous,
            Found::BadDedent | Found::BadTabs => ErrorKind::Indentation,
        };
        Error(Box::new(Parts { kind, report: self }))
    }
}

/// Several tokens may have one name.
fn distinct(all: impl Iterator<Item = &'static str>) -> Vec<&'static str> {
    let mut names = Vec::new();
    for name in all {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// Names the rules whose first tokens are all expected, the widest first, and then the rest.
fn summarize(tables: &Tables, expected: &[u16]) -> Vec<&'static str> {
    let mut labels = tables.labels.to_vec();
    labels.retain(|(_, first)| first.iter().all(|token| expected.contains(token)));
    labels.sort_by_key(|(_, first)| core::cmp::Reverse(first.len()));
    let (mut summary, mut rest) = (Vec::new(), expected.to_vec());
    for (label, first) in labels {
        let count = rest.len();
        rest.retain(|token| !first.contains(token));
        if rest.len() < count {
            summary.push(label);
        }
    }
    distinct(summary.into_iter().chain(rest.into_iter().map(|token| tables.shown(token))))
}
