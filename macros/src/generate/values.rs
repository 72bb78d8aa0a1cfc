//! The value stacks, one for each Rust type, and the table driver's way to them.

use super::actions::{skip_action, skip_method};
use super::context::Context;
use super::source::Source;
use super::steps::{self, Frame, Reduction, ValueCode, appends, local};
use crate::spelling::{name_after, number, one_of};
use indexmap::IndexMap;
use proc_macro2::{Ident, Span, TokenStream};
use sentential_core::front::lower::layout::Slot;
use sentential_core::front::lower::{TypeId, Value};
use sentential_core::front::spec::SkipAction;
use sentential_core::grammar::{ProductionId, Symbol};

pub fn struct_name() -> Ident {
    Ident::new("__SententialValues", Span::mixed_site())
}

pub fn push(
    context: &Context<'_>,
    stack: Option<TypeId>,
    value: &dyn quote::ToTokens,
) -> TokenStream {
    let field = context.stack_field(stack);
    code!(self.#field.push(#value);)
}

pub fn pop(context: &Context<'_>, stack: Option<TypeId>, into: &Ident) -> TokenStream {
    let (support, field) = (&context.support, context.stack_field(stack));
    code!(let #into = #support::pop(&mut self.#field);)
}

/// The list on top of its stack.
pub fn top_list(context: &Context<'_>, production: ProductionId) -> TokenStream {
    let list = context.grammar.production(production).rule;
    let (support, field) =
        (&context.support, context.stack_field(context.layout.stack(list.into(), Slot::Value)));
    code!(#support::top(&mut self.#field))
}

/// The value of a finished `rule`, taken from the stacks in `values`.
pub fn take_result(context: &Context<'_>, rule: Symbol, values: &TokenStream) -> TokenStream {
    let (support, field) =
        (&context.support, context.stack_field(context.layout.stack(rule, Slot::Value)));
    if context.layout.has(rule, Slot::Value) {
        code!(#support::pop(&mut #values.#field))
    } else {
        code!(())
    }
}

pub fn items(context: &Context<'_>, source: &Source<'_>) -> TokenStream {
    let payload_type = &source.payload_type;
    let (name, support, parser) = (struct_name(), &context.support, &context.parser_type);
    let stacks = context.layout.stacks();
    let fields: Vec<Ident> = stacks.iter().map(|&stack| context.stack_field(stack)).collect();
    let types = stacks
        .iter()
        .map(|stack| stack.map_or_else(|| code!(::core::primitive::usize), |ty| context.ty(ty)));
    let declaration = context.run_struct(
        &name,
        &code!(input: ::core::marker::PhantomData<&'input ()>, #(#fields: #support::Vec<#types>,)*),
    );

    let error = &context.error_type;
    let outcome = code!(::core::result::Result<(), #support::Failure<#error>>);
    let frame = Frame {
        last_end: code!(__at.before),
        start: code!(__at.start),
        end: code!(__at.end),
        fail: &|failure| code!(return ::core::result::Result::Err(#failure)),
    };
    let (reductions, reduce_arms) = reductions(context, &frame, &outcome);
    let methods = context.impl_run(&code!(#name), &code! {
        #[inline]
        fn new(__parser: &'__parser mut #parser) -> Self {
            Self { parser: __parser, input: ::core::marker::PhantomData, #(#fields: #support::Vec::new(),)* }
        }
        #reductions
    });
    let (shift_arms, discard_arms) =
        (shift_arms(context, &frame, &source.payload), discard_arms(context));
    let (has_conditions, subject) = (context.spec.has_conditions(), &source.subject);
    let answer = has_conditions.then(|| code! {
        #[inline]
        fn answer(&self, __kind: ::core::primitive::u16, __payload: &#payload_type) -> ::core::option::Option<::core::primitive::u16> {
            ::core::option::Option::Some(self.parser.__sentential_answer(__kind, #subject))
        }
    });
    let skip_arms = skip_arms(context, &frame);
    let has_skip_actions = !skip_arms.is_empty();
    let skip = has_skip_actions.then(|| {
        code! {
            #[inline]
            fn skip(&mut self, __skip: #support::Lexeme, __payload: #payload_type) -> #outcome {
                let __at = #support::Span { start: __skip.start, end: __skip.end };
                match __skip.kind { #skip_arms _ => {} }
                ::core::result::Result::Ok(())
            }
        }
    });
    let actions = context.impl_run(&code!(#support::Actions<#payload_type> for #name), &code! {
        type Error = #error;

        const TABLES: ::core::option::Option<&'static #support::Tables> = ::core::option::Option::Some(&__SENTENTIAL_TABLES);
        const HAS_CONDITIONS: ::core::primitive::bool = #has_conditions;
        const HAS_SKIP_ACTIONS: ::core::primitive::bool = #has_skip_actions;

        #[inline]
        fn shift(&mut self, __kind: ::core::primitive::u16, __payload: #payload_type, __at: #support::Location) -> #outcome {
            match __kind { #shift_arms _ => {} }
            ::core::result::Result::Ok(())
        }

        #[inline]
        fn reduce(&mut self, __production: ::core::primitive::u16, __at: #support::Location) -> #outcome {
            match __production { #reduce_arms _ => {} }
            ::core::result::Result::Ok(())
        }

        fn discard(&mut self, __symbol: ::core::primitive::u16) {
            match __symbol { #discard_arms _ => {} }
        }

        #answer
        #skip
    });
    code!(#declaration #methods #actions)
}

fn skip_arms(context: &Context<'_>, frame: &Frame<'_>) -> TokenStream {
    let arm = |(index, skip): (usize, &SkipAction)| {
        let (method, number) = (skip_method(index), number(index));
        let span = skip_action(context.spec, skip).fallible.then(|| code!(__at));
        let call = frame.call(context, code!(self.parser.#method(__payload.text(), __at)), span);
        code!(#number => #call,)
    };
    context.spec.skip_actions().iter().enumerate().map(arm).collect()
}

fn push_all(context: &Context<'_>, symbol: Symbol, step: ValueCode) -> TokenStream {
    let mut code = step.statements;
    code.extend(
        step.slots
            .iter()
            .map(|(slot, value)| push(context, context.layout.stack(symbol, *slot), value)),
    );
    code
}

fn shift_arms(context: &Context<'_>, frame: &Frame<'_>, payload: &TokenStream) -> TokenStream {
    let mut bodies: IndexMap<String, (TokenStream, Vec<usize>)> = IndexMap::new();
    for token in context.grammar.tokens() {
        let body = push_all(context, token.into(), steps::shift(context, frame, token, payload));
        if !body.is_empty() {
            bodies.entry(body.to_string()).or_insert((body, Vec::new())).1.push(token.index());
        }
    }
    let mut arms = TokenStream::new();
    for (body, tokens) in bodies.values() {
        let tokens = one_of(tokens.clone());
        arms.extend(code!(#tokens => { #body }));
    }
    arms
}

/// A method for each reduction, which keeps debug frames small, and the arms that call them.
fn reductions(
    context: &Context<'_>,
    frame: &Frame<'_>,
    outcome: &TokenStream,
) -> (TokenStream, TokenStream) {
    let (mut methods, mut arms) = (TokenStream::new(), TokenStream::new());
    let support = &context.support;
    for id in context.grammar.productions().filter(|&id| !leaves_stacks_alone(context, id)) {
        let production = context.grammar.production(id);
        let mut body = TokenStream::new();
        for (position, &symbol) in production.symbols.iter().enumerate().rev() {
            let stays = |slot: Slot| position == 0 && slot == Slot::Value && appends(context, id);
            let slots = context.layout.slots(symbol).into_iter().rev().filter(|&slot| !stays(slot));
            body.extend(slots.map(|slot| {
                pop(context, context.layout.stack(symbol, slot), &local(position, slot))
            }));
        }
        let step = Reduction { context, frame, production: id, operand: &local }
            .step(|| top_list(context, id));
        body.extend(push_all(context, production.rule.into(), step));

        let (method, number) = (
            name_after("reduce", context.grammar.name(production.rule), id.index()),
            number(id.index()),
        );
        let (parameter, argument) = context
            .layout
            .has_spans
            .then(|| (code!(__at: #support::Location), code!(__at)))
            .unzip();
        let calls = &context.lowered.recipes[id.index()].calls;
        if calls.iter().any(|call| context.lowered.actions[call.action.0].fallible) {
            methods.extend(code!(fn #method(&mut self, #parameter) -> #outcome { #body ::core::result::Result::Ok(()) }));
            // `#[catch]` counts on a failure to leave none of the operands.
            let drop_list = (context.grammar.has_catches() && appends(context, id)).then(|| {
                let stack = context.layout.stack(production.rule.into(), Slot::Value);
                let field = context.stack_field(stack);
                code!(.inspect_err(|_| { self.#field.pop(); }))
            });
            arms.extend(code!(#number => return self.#method(#argument) #drop_list,));
        } else {
            methods.extend(code!(fn #method(&mut self, #parameter) { #body }));
            arms.extend(code!(#number => self.#method(#argument),));
        }
    }
    (methods, arms)
}

/// Whether the reduction would only pop what it then pushes, as most arms without actions do.
pub fn leaves_stacks_alone(context: &Context<'_>, id: ProductionId) -> bool {
    let (production, recipe) =
        (context.grammar.production(id), &context.lowered.recipes[id.index()]);
    let mut kept = production
        .symbols
        .iter()
        .enumerate()
        .filter(|(_, symbol)| !context.layout.slots(**symbol).is_empty());
    let slots = context.layout.slots(production.rule.into());
    recipe.calls.is_empty()
        && match (kept.next(), kept.next()) {
            (None, _) => slots.is_empty(),
            (Some((position, &symbol)), None) => {
                let passes_value =
                    matches!(recipe.result, Value::Symbol(passed) if passed == position);
                let passes = |&slot: &Slot| {
                    if slot == Slot::Value { passes_value } else { production.symbols.len() == 1 }
                };
                context.layout.slots(symbol) == slots && slots.iter().all(passes)
            }
            _ => false,
        }
}

fn discard_arms(context: &Context<'_>) -> TokenStream {
    let (grammar, layout) = (context.grammar, &context.layout);
    let mut symbols_by_stacks = IndexMap::<Vec<Option<TypeId>>, Vec<usize>>::new();
    for symbol in grammar.tokens().map(Symbol::Token).chain(grammar.rules().map(Symbol::Rule)) {
        let stacks = layout.slots(symbol).into_iter().map(|slot| layout.stack(symbol, slot));
        symbols_by_stacks.entry(stacks.collect()).or_default().push(layout.index(symbol));
    }
    let mut arms = TokenStream::new();
    for (stacks, symbols) in symbols_by_stacks.iter() {
        if !stacks.is_empty() {
            let symbols = one_of(symbols.to_vec());
            let fields = stacks.iter().map(|&stack| context.stack_field(stack));
            arms.extend(code!(#symbols => { #(self.#fields.pop();)* }));
        }
    }
    arms
}
