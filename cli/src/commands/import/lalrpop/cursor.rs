//! Steps through the tokens of a LALRPOP file, and gathers the comments that it passes.

use super::tree::{Fault, Origin, Terminal};
use crate::commands::import::code::{Code, Kind};
use std::ops::Range;

pub type Parsed<T = ()> = Result<T, Fault>;

pub struct Cursor<'a> {
    pub code: Code<'a>,
    pub at: usize,
    comments: Vec<String>,
}

impl<'a> Cursor<'a> {
    pub fn new(code: Code<'a>) -> Self {
        Self { code, at: 0, comments: Vec::new() }
    }

    pub fn peek(&self, ahead: usize) -> &'a str {
        self.code.get(self.at + ahead)
    }

    pub fn is_at(&self, spellings: &str) -> bool {
        self.code.has(self.at, spellings)
    }

    /// The text up to the token `end`. A comment goes with the code before it on its line, or else
    /// with the code after it.
    pub fn take(&mut self, end: usize) -> &'a str {
        let start = std::mem::replace(&mut self.at, end);
        if start < end {
            let before = self.code.gap(start).lines().skip(usize::from(start > 0));
            let lines = before.chain(self.code.gap(end).lines().next()).map(str::trim);
            let text = |line: &str| {
                let text =
                    line.strip_prefix("//").map_or(line, |it| it.trim_start_matches(['/', '!']));
                text.strip_prefix(' ').unwrap_or(text).to_owned()
            };
            self.comments.extend(lines.filter(|line| !line.is_empty()).map(text));
        }
        self.code.slice(start..end)
    }

    /// Rust code up to one of `stops`.
    pub fn rust(&mut self, stops: &[&str]) -> &'a str {
        self.take(self.code.end(self.at, stops, false))
    }

    pub fn ty(&mut self, stops: &[&str]) -> Parsed<String> {
        match self.take(self.code.end(self.at, stops, true)) {
            "" => self.expected("a type"),
            ty => Ok(ty.to_owned()),
        }
    }

    pub fn eat(&mut self, spellings: &str) -> bool {
        let is_there = self.is_at(spellings);
        if is_there {
            self.take(self.at + spellings.split(' ').count());
        }
        is_there
    }

    pub fn expect(&mut self, spellings: &str) -> Parsed {
        match self.eat(spellings) {
            true => Ok(()),
            false => self.expected(&format!("`{}`", spellings.replace(' ', ""))),
        }
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        Err((self.here(), format!("expected {what}")))
    }

    pub fn here(&self) -> Range<usize> {
        self.code.range(self.at)
    }

    pub fn name(&mut self, what: &str) -> Parsed<String> {
        match self.code.kind(self.at) {
            Some(Kind::Word) => Ok(self.take(self.at + 1).trim_matches('`').to_owned()),
            _ => self.expected(what),
        }
    }

    pub fn string(&mut self) -> Parsed<String> {
        let Ok(literal) = syn::parse_str::<syn::LitStr>(self.peek(0)) else {
            return self.expected("a string");
        };
        self.take(self.at + 1);
        Ok(literal.value())
    }

    pub fn terminal(&mut self, what: &str) -> Parsed<Terminal> {
        match self.code.kind(self.at) {
            Some(Kind::Literal) if self.peek(0).starts_with('r') => {
                self.string().map(Terminal::Regex)
            }
            Some(Kind::Literal) => self.string().map(Terminal::Literal),
            _ => self.name(what).map(Terminal::Name),
        }
    }

    /// Items with commas between them, and then `closer`.
    pub fn list<T>(
        &mut self,
        closer: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closer) {
            items.push(item(self)?);
            self.end_item(closer)?;
        }
        Ok(items)
    }

    pub fn end_item(&mut self, closer: &str) -> Parsed {
        match self.eat(",") || self.is_at(closer) {
            true => Ok(()),
            false => self.expected(&format!("`,` or `{closer}`")),
        }
    }

    /// Takes the comments so far.
    pub fn origin(&mut self, range: Range<usize>, attributes: Vec<String>) -> Origin {
        Origin { range, comments: std::mem::take(&mut self.comments), attributes }
    }

    pub fn last_comments(mut self) -> Vec<String> {
        self.take(self.at + 1);
        self.comments
    }
}
