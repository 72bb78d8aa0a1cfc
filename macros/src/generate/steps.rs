//! The values that a shift and a reduction compute. Direct code and the engine's loop share this,
//! and differ only in where they keep those values.

use super::actions::{arm_method, token_action, token_method};
use super::context::Context;
use crate::spelling::{name, number};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use sentential_core::front::lower::Value;
use sentential_core::front::lower::layout::{Bound, Slot, bounds, fixed_text};
use sentential_core::front::spec::TokenKind;
use sentential_core::grammar::{ProductionId, Symbol, TokenId};
use sentential_core::lexer::bytes_of;
use std::ops::Range;

/// The local that holds a slot of the symbol at `position`.
pub fn local(position: usize, slot: Slot) -> Ident {
    name(["__value", "__text", "__before", "__start", "__end"][slot as usize], position)
}

/// How a back end spells its surroundings.
pub struct Frame<'a> {
    /// The end of the last token that was shifted.
    pub last_end: TokenStream,
    /// The bounds of the token that is being shifted, or that comes next.
    pub start: TokenStream,
    pub end: TokenStream,
    /// Leaves the parse with a `Failure`.
    pub fail: &'a dyn Fn(TokenStream) -> TokenStream,
}

/// Statements, and then an expression for each slot of the new symbol.
pub struct ValueCode {
    pub statements: TokenStream,
    pub slots: Vec<(Slot, TokenStream)>,
}

impl ValueCode {
    /// Runs the step and leaves its slots in the locals for `position`.
    pub fn bind(self, position: usize) -> TokenStream {
        let statements = self.statements;
        let (locals, values): (Vec<_>, Vec<_>) =
            self.slots.into_iter().map(|(slot, value)| (local(position, slot), value)).unzip();
        code!(#statements #(let #locals = #values;)*)
    }
}

impl Frame<'_> {
    pub fn call(
        &self,
        context: &Context<'_>,
        call: TokenStream,
        failing_span: Option<TokenStream>,
    ) -> TokenStream {
        let Some(span) = failing_span else { return call };
        let support = &context.support;
        let fail = (self.fail)(code!(#support::Failure { error: __error, span: #span }));
        code!(match #call {
            ::core::result::Result::Ok(__value) => __value,
            ::core::result::Result::Err(__error) => #fail,
        })
    }
}

/// `payload` is the token's text, or the user's token.
pub fn shift(
    context: &Context<'_>,
    frame: &Frame<'_>,
    token: TokenId,
    payload: &TokenStream,
) -> ValueCode {
    let (Frame { last_end, start, end, .. }, runtime) = (frame, &context.spec.parser.runtime);
    let span = || code!(#runtime::Span { start: #start, end: #end });
    let (statements, value) = match token_action(context.spec, token) {
        Some(action) => {
            let method = token_method(context, token);
            let value = frame.call(
                context,
                code!(self.parser.#method(#payload)),
                action.fallible.then(span),
            );
            (code!(let __token = #value;), code!(__token))
        }
        None if matches!(context.spec.tokens[token.index()].kind, TokenKind::Error) => {
            (code!(), span())
        }
        None => (code!(), payload.clone()),
    };
    let slots = context.layout.slots(token.into()).into_iter();
    ValueCode {
        statements,
        slots: slots
            .map(|slot| (slot, [&value, payload, last_end, start, end][slot as usize].clone()))
            .collect(),
    }
}

/// Whether the production adds an item to a list that is kept, which is done where the list lies.
pub fn appends(context: &Context<'_>, production: ProductionId) -> bool {
    let rule = context.grammar.production(production).rule;
    matches!(context.lowered.recipes[production.index()].result, Value::Appended(_))
        && context.layout.has(rule.into(), Slot::Value)
}

pub struct Reduction<'a> {
    pub context: &'a Context<'a>,
    pub frame: &'a Frame<'a>,
    pub production: ProductionId,
    /// Names a slot of the symbol at a position.
    pub operand: &'a dyn Fn(usize, Slot) -> Ident,
}

impl Reduction<'_> {
    /// If the production [`appends`], the item goes to `list()` and the step gives no value.
    pub fn step(&self, list: impl FnOnce() -> TokenStream) -> ValueCode {
        let context = self.context;
        let recipe = &context.lowered.recipes[self.production.index()];
        let mut statements = TokenStream::new();
        for (index, call) in recipe.calls.iter().enumerate() {
            let (method, result) = (arm_method(context, call.action), name("__returned", index));
            let arguments = call.arguments.iter().map(|argument| self.value(argument));
            let span =
                context.lowered.actions[call.action.0].fallible.then(|| self.value(&call.span));
            let value = self.frame.call(context, code!(self.parser.#method(#(#arguments),*)), span);
            statements.extend(code!(let #result = #value;));
        }
        let production = context.grammar.production(self.production);
        let mut slots = context.layout.slots(production.rule.into());
        if appends(context, self.production) {
            let (list, item) = (list(), self.value(&recipe.result));
            statements.extend(code!(#list.push(#item);));
            slots.remove(0);
        }
        let slot_value = |slot: Slot| match slot {
            Slot::Value => self.value(&recipe.result),
            Slot::Before | Slot::Start if !production.symbols.is_empty() => {
                self.bound(Bound::Stored(0, slot))
            }
            Slot::Start => self.frame.start.clone(),
            Slot::Text => unreachable!("only a token has a text"),
            Slot::Before | Slot::End => self.frame.last_end.clone(),
        };
        ValueCode {
            statements,
            slots: slots.into_iter().map(|slot| (slot, slot_value(slot))).collect(),
        }
    }

    fn value(&self, value: &Value) -> TokenStream {
        let support = &self.context.support;
        match value {
            Value::Symbol(position) => self.symbol_value(*position),
            Value::Text(position) => self.bound(Bound::Stored(*position, Slot::Text)),
            Value::Pushed(both) => {
                let (list, item) = (self.value(&both[0]), self.value(&both[1]));
                code!(#support::pushed(#list, #item))
            }
            Value::Field { symbol, field } => {
                let (tuple, field) = (self.symbol_value(*symbol), number(*field));
                code!(#tuple.#field)
            }
            Value::Span(symbols) => self.span(symbols),
            Value::Joined(spans) => {
                let (first, last) = (self.value(&spans[0]), self.value(&spans[1]));
                code!(#support::span(#first.start, #last.end))
            }
            Value::Returned(call) => {
                let result = name("__returned", *call);
                code!(#result)
            }
            Value::Tuple(values) => {
                let values = values.iter().map(|value| self.value(value));
                code!((#(#values,)*))
            }
            Value::Some(value) => {
                let value = self.value(value);
                code!(::core::option::Option::Some(#value))
            }
            Value::None => code!(::core::option::Option::None),
            Value::EmptyList => code!(#support::Vec::new()),
            Value::ListOf(item) => {
                let item = self.value(item);
                code!(#support::list_of(#item))
            }
            Value::Appended(item) => self.value(item),
            Value::Checked { value, site, from, to } => {
                let (value, from, to) =
                    (self.value(value), self.context.ty(*from), self.context.ty(*to));
                let at_site = Ident::new(
                    "__given",
                    Span::mixed_site().located_at(self.context.sites.spans(*site).0),
                );
                code!({ let __given: #from = #value; let __wanted: #to = #at_site; __wanted })
            }
        }
    }

    fn symbol_value(&self, position: usize) -> TokenStream {
        let symbol = self.context.grammar.production(self.production).symbols[position];
        if self.context.layout.has(symbol, Slot::Value) {
            return self.bound(Bound::Stored(position, Slot::Value));
        }
        let text = match symbol {
            Symbol::Token(token) => fixed_text(&self.context.spec.tokens[token.index()].kind),
            Symbol::Rule(_) => None,
        };
        match text {
            Some(text) if self.context.spec.is_bytes() => {
                let bytes = Literal::byte_string(&bytes_of(text, true));
                code!(#bytes.as_slice())
            }
            Some(text) => code!(#text),
            None => code!(()),
        }
    }

    fn span(&self, symbols: &Range<usize>) -> TokenStream {
        let length = self.context.grammar.production(self.production).symbols.len();
        let [start, end] = bounds(symbols, length).map(|bound| self.bound(bound));
        let support = &self.context.support;
        code!(#support::span(#start, #end))
    }

    fn bound(&self, bound: Bound) -> TokenStream {
        let (support, Frame { last_end, start: next, .. }) = (&self.context.support, self.frame);
        match bound {
            Bound::Stored(position, slot)
                if !matches!(slot, Slot::Value | Slot::Text)
                    && !self.context.layout.stores_positions =>
            {
                // A symbol ends where the gap before the next one starts.
                let index = number(position + usize::from(slot == Slot::End));
                match slot {
                    Slot::Start => code!(#support::start_of(__cells, #index, #next)),
                    _ => code!(#support::end_before(__cells, #index, #last_end)),
                }
            }
            Bound::Stored(position, slot) => {
                proc_macro2::TokenTree::from((self.operand)(position, slot)).into()
            }
            Bound::LastEnd => last_end.clone(),
        }
    }
}
