//! One way of writing a piece of an arm out as plain symbols.

use super::recipe::{Call, Value};
use crate::diagnostic::Site;
use crate::grammar::{Prefer, Symbol, TokenId};

#[derive(Clone, Debug, Default)]
pub(super) struct Variant {
    pub symbols: Vec<Symbol>,
    pub calls: Vec<Call>,
    /// What the piece hands to whatever is around it.
    pub values: Vec<Value>,
    pub settings: Settings,
}

/// What settles the conflicts of the production that a variant ends.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Settings {
    pub precedence_token: Option<TokenId>,
    pub prefer: Option<(Prefer, Option<Site>)>,
}

impl Settings {
    pub fn or(self, fallback: Self) -> Self {
        Self {
            precedence_token: self.precedence_token.or(fallback.precedence_token),
            prefer: self.prefer.or(fallback.prefer),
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
            settings: Settings { precedence_token, prefer: None },
        }
    }

    pub fn append(&mut self, mut next: Self) {
        let (symbols, calls) = (self.symbols.len(), self.calls.len());
        for call in &mut next.calls {
            call.symbols = call.symbols.start + symbols..call.symbols.end + symbols;
            call.arguments.iter_mut().for_each(|value| value.move_right(symbols, calls));
        }
        next.values.iter_mut().for_each(|value| value.move_right(symbols, calls));
        if !next.symbols.is_empty() {
            self.settings.prefer = None;
        }
        self.settings = next.settings.or(self.settings);
        self.symbols.append(&mut next.symbols);
        self.calls.append(&mut next.calls);
        self.values.append(&mut next.values);
    }

    /// Replaces the values by one made from them.
    pub fn map(mut self, make: impl FnOnce(Value) -> Value) -> Self {
        self.values = vec![make(Value::gather(self.values))];
        self
    }

    /// A measure of the code that it takes.
    pub fn size(&self) -> usize {
        1 + self.symbols.len() + self.calls.len() + self.values.len()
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
