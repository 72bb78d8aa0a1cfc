//! All of an error but the user's own type, so that the code that builds it is compiled once.

use super::cause::Cause;
use super::message::quote;
use super::summary::{distinct, expected_rules, summarize};
use super::{Error, ErrorKind, Parts, Repair, WrongGap};
use crate::Span;
use crate::source::{Flaw, FlawKind, Lexeme};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::{Label, Role, Tables};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Found {
    /// As the message shows it, or empty if nothing is known of it.
    Token(String),
    Invalid(String),
    /// A token that is broken, by its name, with the text of the span.
    Flawed(FlawKind, &'static str, String),
    End,
    TooDeep(usize),
    TooAmbiguous,
    BadDedent,
    BadTabs,
}

/// The start of a construct that is still open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Opener {
    pub span: Span,
    /// The token that would close it.
    pub closer: Kind,
}

#[derive(Clone, Debug, Eq)]
pub(crate) struct Report {
    pub span: Span,
    pub repairs: Vec<Repair>,
    /// What a tree has in place of `repairs`, if it has kept tokens that those insert anew.
    pub repairs_in_tree: Option<Vec<Repair>>,
    /// How many tokens recovery passed over.
    pub skipped: usize,
    /// How many of the `repairs` the message tells of.
    pub described: usize,
    pub opener: Option<Opener>,
    /// Whether the opener's closer is there after all: in its line, or as the repair shows.
    pub is_closed_later: bool,
    pub cause: Option<Cause>,
    pub wrong_gap: Option<WrongGap>,
    pub is_incomplete: bool,
    /// Whether the token at the error is known to be a closer for which nothing is open.
    pub closes_nothing: bool,
    pub(super) found: Found,
    /// The kind of the token at the error, if it is a syntax error.
    pub found_kind: Option<Kind>,
    pub(super) expected: Vec<&'static str>,
    /// `expected` as the message shows it.
    pub(super) summary: Vec<&'static str>,
    /// The named rules that could have started here, the most general one first.
    rules: Vec<&'static Label>,
    /// The inserted tokens of `repairs`, as the message shows them.
    pub(super) missing: Vec<&'static str>,
}

/// Two reports are equal if their facts are. The short list of likely tokens and the labels only
/// shape the message, and may differ between LL and LR.
impl PartialEq for Report {
    fn eq(&self, other: &Self) -> bool {
        (self.span, &self.found, &self.expected, &self.repairs)
            == (other.span, &other.found, &other.expected, &other.repairs)
    }
}

impl Report {
    pub(super) fn at(span: Span) -> Self {
        Self {
            span,
            repairs: Vec::new(),
            repairs_in_tree: None,
            skipped: 0,
            described: 0,
            opener: None,
            is_closed_later: false,
            cause: None,
            wrong_gap: None,
            is_incomplete: false,
            closes_nothing: false,
            found: Found::Token(String::new()),
            found_kind: None,
            expected: Vec::new(),
            summary: Vec::new(),
            rules: Vec::new(),
            missing: Vec::new(),
        }
    }

    pub fn unexpected(
        tables: &Tables,
        found: Lexeme,
        text: Option<&[u8]>,
        expected: &[(Kind, Role)],
    ) -> Self {
        let (span, found_kind) = (found.span(), Some(found.kind));
        let shown = match text {
            None | Some([]) => tables.shown(found.kind).into(),
            Some(text) => quote(text),
        };
        let found = match found.kind {
            Kind::BAD_DEDENT => return Self { found: Found::BadDedent, ..Self::at(span) },
            Kind::BAD_TABS => return Self { found: Found::BadTabs, ..Self::at(span) },
            Kind::END => Found::End,
            Kind::INVALID => Found::Invalid(shown),
            _ => Found::Token(shown),
        };
        let rules = expected_rules(tables, expected);
        let summary = summarize(tables, expected, &rules);
        let expected = distinct(expected.iter().map(|&(token, _)| tables.tokens[token.index()]));
        Self { found, found_kind, expected, summary, rules, ..Self::at(span) }
    }

    pub fn insert(&mut self, tables: &Tables, token: Kind, at: usize) {
        let token = tables.columns.base(token);
        self.missing.push(self.rule_for(token, at).unwrap_or(tables.shown(token)));
        self.repairs.push(Repair::Insert { token: tables.tokens[token.index()], at });
    }

    /// The name of the rule that a token stands for, if it is inserted next and at this offset.
    ///
    /// Any operand would do in place of an inserted `false`, so what is missing is an expression. A
    /// token that only starts a rule, as `let` does, is itself what is missing.
    fn rule_for(&self, token: Kind, at: usize) -> Option<&'static str> {
        // Once the parser has taken a token, other rules can come than at the error.
        let is_at_error = match self.repairs[..] {
            [] => at <= self.span.start,
            [Repair::Delete { span }] => span == self.span && at == span.end,
            _ => false,
        };
        let rule = self.rules.iter().find(|(_, _, whole)| is_at_error && whole.contains(&token));
        rule.map(|&&(name, ..)| name)
    }

    /// Whether the token at the error closes nothing, and recovery has put no other in its place.
    pub(super) fn is_unmatched(&self) -> bool {
        let deletes_it = |repair: &Repair| match *repair {
            Repair::Delete { span } => span.start <= self.span.start && self.span.end <= span.end,
            Repair::Insert { .. } => false,
        };
        self.closes_nothing && self.missing.is_empty() && self.repairs.iter().any(deletes_it)
    }

    /// The fault lies within the token, so the message need not say what else could have come.
    pub fn blame(&mut self, tables: &Tables, flaw: Flaw, text: &[u8]) {
        let name = flaw.token.map_or("comment", |token| tables.shown(token));
        let name = if name.is_empty() { "token" } else { name };
        (self.span, self.found) = (flaw.span, Found::Flawed(flaw.kind, name, quote(text)));
        self.summary.clear();
    }

    /// A second place to show, with its text.
    pub(super) fn second_label(&self) -> Option<(Span, String)> {
        if let Some(cause) = self.cause {
            return cause.label(self.span);
        }
        self.opener.filter(|_| !self.is_closed_later).map(|it| (it.span, "opened here".into()))
    }

    /// Takes on the repairs of an error that only follows from this one.
    pub fn absorb(&mut self, later: Self) {
        if self.repairs_in_tree.is_some() || later.repairs_in_tree.is_some() {
            let in_tree = self.repairs_in_tree.get_or_insert_with(|| self.repairs.clone());
            in_tree.extend(later.repairs_in_tree.as_ref().unwrap_or(&later.repairs));
        }
        self.repairs.extend(later.repairs);
    }

    pub fn forget_repairs_after(&mut self, position: usize) {
        for repairs in self.repairs_in_tree.iter_mut().chain([&mut self.repairs]) {
            repairs.retain(|repair| match *repair {
                Repair::Insert { at, .. } => at <= position,
                Repair::Delete { span } => span.start < position,
            });
        }
        self.described = self.described.min(self.repairs.len());
    }

    /// Whether it is a token that finds no end in all the rest of the input.
    pub fn is_unended(&self) -> bool {
        matches!(self.found, Found::Flawed(FlawKind::Unended, ..))
    }

    pub fn is_invalid_token(&self) -> bool {
        matches!(self.found, Found::Invalid(_) | Found::Flawed(..))
    }

    pub fn is_indentation(&self) -> bool {
        matches!(self.found, Found::BadDedent | Found::BadTabs)
    }

    pub fn too_deep(tables: &Tables, found: Lexeme) -> Self {
        let (span, found_kind) = (found.span(), Some(found.kind));
        Self { found: Found::TooDeep(tables.max_depth.unwrap_or(0)), found_kind, ..Self::at(span) }
    }

    pub fn too_ambiguous(first: Lexeme) -> Self {
        Self { found: Found::TooAmbiguous, ..Self::at(first.span()) }
    }

    pub fn is_too_ambiguous(&self) -> bool {
        self.found == Found::TooAmbiguous
    }

    /// For a token that was refused and then taken, as it can if a `then` scanner keeps state.
    pub fn inconsistent() -> Self {
        Self { found: Found::Invalid(String::new()), ..Self::at(Span::default()) }
    }

    /// The error as a tree has it.
    pub fn into_tree_error(mut self) -> Error {
        self.repairs = self.repairs_in_tree.take().unwrap_or(self.repairs);
        self.into_error()
    }

    pub fn into_error<E>(self) -> Error<E> {
        let kind = match self.found {
            Found::Token(_) => ErrorKind::UnexpectedToken,
            Found::Invalid(_) | Found::Flawed(..) => ErrorKind::InvalidToken,
            Found::End => ErrorKind::UnexpectedEnd,
            Found::TooDeep(_) => ErrorKind::TooDeep,
            Found::TooAmbiguous => ErrorKind::TooAmbiguous,
            Found::BadDedent | Found::BadTabs => ErrorKind::Indentation,
        };
        Error(Box::new(Parts { kind, report: self }))
    }
}
