//! The value stacks, one for each Rust type, and the engine's way to them.

use super::actions::{skip_action, skip_method};
use super::context::Context;
use super::source::Source;
use super::steps::{self, Frame, Reduction, ValueCode, appends, local};
use crate::spelling::{inline_when_optimised, name_after, number, one_of};
use indexmap::IndexMap;
use proc_macro2::{Ident, Span, TokenStream};
use sentential_core::front::lower::layout::Slot;
use sentential_core::front::lower::{TypeId, Value};
use sentential_core::front::spec::SkipAction;
use sentential_core::grammar::{ProductionId, Symbol};

/// The choice among this many different reductions is inlined in the engine's loop, which gains Python a
/// few percent. With PostgreSQL's 3,000 it would more than double the time of a release build.
const MAX_INLINED_REDUCTIONS: usize = 1_000;

pub fn struct_name() -> Ident {
    Ident::new("__SententialValues", Span::mixed_site())
}

pub fn push(
    context: &Context<'_>,
    stack: Option<TypeId>,
    value: &dyn quote::ToTokens,
) -> TokenStream {
    let (support, field) = (&context.support, context.stack_field(stack));
    code!(#support::push(&mut self.#field, #value);)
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
    let subject = &source.subject;
    let answer = match context.spec.has_conditions() {
        true => {
            code!(::core::option::Option::Some(#support::Kind(self.parser.__sentential_answer(__kind.0, #subject))))
        }
        false => code!(::core::option::Option::None),
    };
    let skip_arms = skip_arms(context, &frame);
    let has_skip_actions = !skip_arms.is_empty();
    let inline = inline_when_optimised();
    // Conditions make a second call, which would double the code.
    let is_small = reduce_arms.len() <= MAX_INLINED_REDUCTIONS;
    let inline_reduce =
        if is_small && !context.spec.has_conditions() { &inline } else { &code!(#[inline]) };
    let actions = context.impl_run(&code!(#support::Actions<#payload_type> for #name), &code! {
        type Error = #error;

        const HAS_SKIP_ACTIONS: ::core::primitive::bool = #has_skip_actions;

        #inline
        fn shift(&mut self, __kind: #support::Kind, __payload: #payload_type, __at: #support::Location) -> #outcome {
            match __kind.0 { #shift_arms _ => {} }
            ::core::result::Result::Ok(())
        }

        #inline_reduce
        fn reduce(&mut self, __production: ::core::primitive::u16, __at: #support::Location, __cells: &[#support::Cell]) -> #outcome {
            match __production { #(#reduce_arms)* _ => {} }
            ::core::result::Result::Ok(())
        }

        fn discard(&mut self, __symbol: ::core::primitive::u16) {
            match __symbol { #discard_arms _ => {} }
        }

        #[inline]
        fn answer(&self, __kind: #support::Kind, __payload: &#payload_type) -> ::core::option::Option<#support::Kind> {
            #answer
        }

        #[inline]
        fn skip(&mut self, __action: ::core::primitive::u16, __payload: #payload_type, __at: #support::Span) -> #outcome {
            match __action { #skip_arms _ => {} }
            ::core::result::Result::Ok(())
        }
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
/// Reductions with the same code, as those of a rule's instances are, share a method.
fn reductions(
    context: &Context<'_>,
    frame: &Frame<'_>,
    outcome: &TokenStream,
) -> (TokenStream, Vec<TokenStream>) {
    let mut bodies: IndexMap<String, (TokenStream, Vec<ProductionId>)> = IndexMap::new();
    let support = &context.support;
    // Numbers go in registers, where a `Location` would be written to memory for each call.
    let (parameter, argument) = match context.layout.has_spans {
        true => (
            code!(__cells: &[#support::Cell], __last_end: ::core::primitive::usize, __next: ::core::primitive::usize),
            code!(__cells, __at.before, __at.start),
        ),
        false => (code!(), code!()),
    };
    let frame =
        &Frame { last_end: code!(__last_end), start: code!(__next), end: code!(), ..*frame };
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
        bodies.entry(body.to_string()).or_insert((body, Vec::new())).1.push(id);
    }
    let (mut methods, mut arms) = (TokenStream::new(), Vec::new());
    for (body, ids) in bodies.into_values() {
        let (id, production) = (ids[0], context.grammar.production(ids[0]));
        let method = name_after("reduce", context.grammar.name(production.rule), id.index());
        let number = one_of(Vec::from_iter(ids.iter().map(|it| it.index())));
        let calls = &context.lowered.recipes[id.index()].calls;
        if calls.iter().any(|call| context.lowered.actions[call.action.0].fallible) {
            methods.extend(code!(fn #method(&mut self, #parameter) -> #outcome { #body ::core::result::Result::Ok(()) }));
            // `#[catch]` counts on a failure to leave none of the operands.
            let drop_list = (context.grammar.has_catches() && appends(context, id)).then(|| {
                let stack = context.layout.stack(production.rule.into(), Slot::Value);
                let field = context.stack_field(stack);
                code!(.inspect_err(|_| { self.#field.pop(); }))
            });
            arms.push(code!(#number => return self.#method(#argument) #drop_list,));
        } else {
            methods.extend(code!(fn #method(&mut self, #parameter) { #body }));
            arms.push(code!(#number => self.#method(#argument),));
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
