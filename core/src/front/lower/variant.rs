//! One way of writing a piece of an arm out as plain symbols.

use super::recipe::{Call, Value};
use super::restrictions::Restriction;
use crate::diagnostic::Site;
use crate::grammar::{Prefer, Symbol, TokenId};
use sentential_format::shape::Mark;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Variant {
    pub symbols: Vec<Symbol>,
    pub calls: Vec<Call>,
    /// What the piece hands to whatever is around it.
    pub values: Vec<Value>,
    pub settings: Settings,
    /// How many symbols lie up to the end of the token or arm that gave it its precedence.
    pub precedence_end: usize,
    /// The sum over the arms that it is made of.
    pub weight: i32,
    /// Whether one of those has `#[catch]`.
    pub catches: bool,
    /// In order, each with how many symbols lie before it.
    pub marks: Vec<(usize, Mark)>,
    pub restrictions: Vec<Restriction>,
}

/// What resolves the conflicts of the production that a variant ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Settings {
    pub precedence_token: Option<TokenId>,
    pub prefer: Option<(Prefer, Option<Site>)>,
    /// The `#[fork]`, as an index among the origins' forks.
    pub fork: Option<usize>,
}

impl Settings {
    pub fn or(self, fallback: Self) -> Self {
        Self {
            precedence_token: self.precedence_token.or(fallback.precedence_token),
            prefer: self.prefer.or(fallback.prefer),
            fork: self.fork.or(fallback.fork),
        }
    }
}

impl Variant {
    pub fn empty(value: Value) -> Self {
        Self { values: vec![value], ..Self::default() }
    }

    pub fn single(symbol: Symbol) -> Self {
        let precedence_token = match symbol {
            Symbol::Token(token) => Some(token),
            Symbol::Rule(_) => None,
        };
        Self {
            symbols: vec![symbol],
            calls: Vec::new(),
            values: vec![Value::Symbol(0)],
            settings: Settings { precedence_token, ..Settings::default() },
            precedence_end: 1,
            weight: 0,
            catches: false,
            marks: Vec::new(),
            restrictions: Vec::new(),
        }
    }

    /// Puts the settings of the arm around it before its own.
    pub fn enclose(&mut self, settings: Settings) {
        if settings.precedence_token.is_some() {
            self.precedence_end = self.symbols.len();
        }
        self.settings = settings.or(self.settings);
    }

    pub fn change_leaves(&mut self, change: &mut dyn FnMut(&mut Value)) {
        let of_calls = self
            .calls
            .iter_mut()
            .flat_map(|call| call.arguments.iter_mut().chain([&mut call.span]));
        of_calls.chain(&mut self.values).for_each(|value| value.change_leaves(change));
    }

    /// Makes room for `symbols` symbols and `calls` calls in front.
    pub fn move_right(&mut self, symbols: usize, calls: usize) {
        self.precedence_end += symbols;
        self.marks.iter_mut().for_each(|mark| mark.0 += symbols);
        self.move_restrictions(|position| position + symbols);
        self.change_leaves(&mut |leaf| match leaf {
            Value::Symbol(symbol) | Value::Field { symbol, .. } => *symbol += symbols,
            Value::Span(range) => *range = range.start + symbols..range.end + symbols,
            Value::Returned(call) => *call += calls,
            _ => {}
        });
    }

    pub fn move_restrictions(&mut self, moved: impl Fn(usize) -> usize) {
        for Restriction { symbols, .. } in &mut self.restrictions {
            *symbols = moved(symbols.start)..moved(symbols.end);
        }
    }

    pub fn append(&mut self, mut next: Self) {
        next.move_right(self.symbols.len(), self.calls.len());
        if next.settings.precedence_token.is_some() {
            self.precedence_end = next.precedence_end;
        }
        if !next.symbols.is_empty() {
            (self.settings.prefer, self.settings.fork) = (None, None);
        }
        self.weight = self.weight.saturating_add(next.weight);
        self.catches |= next.catches;
        self.settings = next.settings.or(self.settings);
        self.symbols.append(&mut next.symbols);
        self.calls.append(&mut next.calls);
        self.values.append(&mut next.values);
        self.marks.append(&mut next.marks);
        self.restrictions.append(&mut next.restrictions);
    }

    /// Replaces the values by one made from them.
    pub fn map(mut self, make: impl FnOnce(Value) -> Value) -> Self {
        self.values = vec![make(Value::gather(self.values))];
        self
    }

    /// A measure of the code that it takes.
    pub fn size(&self) -> usize {
        1 + self.symbols.len() + self.calls.len() + self.values.len() + self.restrictions.len()
    }
}

/// Each of `left` followed by each of `right`.
pub(super) fn product(mut left: Vec<Variant>, mut right: Vec<Variant>) -> Vec<Variant> {
    if let ([only], 1) = (left.as_mut_slice(), right.len()) {
        only.append(right.remove(0));
        return left;
    }
    let mut variants = Vec::with_capacity(left.len() * right.len());
    for first in &left {
        for second in &right {
            let mut variant = first.clone();
            variant.append(second.clone());
            variants.push(variant);
        }
    }
    variants
}
