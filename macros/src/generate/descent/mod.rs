//! Recursive descent: a function for each rule of an LL machine.
//!
//! A function that finds the call stack full has the table driver parse its rule, on the heap.

mod body;
mod plan;

use super::context::Context;
use super::reader::{Registers, TokenReader};
use super::values;
use crate::spelling::{inline_when_optimised, number};
use body::{Body, method, unrolled_method};
use plan::{Function, Plan, calls};
use proc_macro2::{Ident, Span, TokenStream};
use sentential_core::front::lower::layout::Slot;
use sentential_core::grammar::{RuleId, StateId};
use sentential_core::machine::Machine;

fn struct_name() -> Ident {
    Ident::new("__SententialDescent", Span::mixed_site())
}

fn entry_method(context: &Context<'_>, rule: RuleId) -> Ident {
    context.name_of("enter", rule)
}

struct Descent<'a> {
    context: &'a Context<'a>,
    machine: &'a Machine,
    reader: &'a TokenReader<'a>,
    registers: Registers,
    plan: Plan<'a>,
}

pub fn items(context: &Context<'_>, machine: &Machine, reader: &TokenReader<'_>) -> TokenStream {
    let registers = Registers {
        input: code!(self.input),
        lexer: code!(self.lexer),
        kind: code!(self.kind),
        before: code!(self.before),
        start: code!(self.start),
        end: code!(self.end),
    };
    let descent =
        Descent { context, machine, reader, registers, plan: Plan::new(context, machine) };
    let functions: TokenStream = descent
        .plan
        .functions
        .iter()
        .map(|(&rule, function)| descent.function(rule, function))
        .collect();
    let mut entries = TokenStream::new();
    for &start in &machine.starts {
        for root in calls(&machine[start]) {
            entries.extend(descent.entry(root));
        }
    }

    let (name, support, parser, error) =
        (struct_name(), &context.support, &context.parser_type, &context.error_type);
    let (lexer_type, lexer) = (reader.lexer.state_type(), reader.lexer.state());
    let declaration = context.run_struct(
        &name,
        &code! {
            input: &'input ::core::primitive::str,
            lexer: #lexer_type,
            kind: ::core::primitive::u16,
            before: ::core::primitive::usize,
            start: ::core::primitive::usize,
            end: ::core::primitive::usize,
            stack: #support::StackGauge,
            stop: #support::Stop<#error>,
        },
    );
    let methods = context.impl_run(&code!(#name), &code! {
        #[inline]
        fn new(__parser: &'__parser mut #parser, __input: &'input ::core::primitive::str) -> Self {
            Self {
                parser: __parser, input: __input, lexer: #lexer, kind: 0, before: 0, start: 0, end: 0,
                stack: #support::StackGauge::here(), stop: ::core::option::Option::None,
            }
        }
        #entries
        #functions
    });
    code!(#declaration #methods)
}

/// An expression that parses `input` as `rule`, to a value or a `Stop`.
pub fn run(context: &Context<'_>, rule: RuleId) -> TokenStream {
    let (name, entry) = (struct_name(), entry_method(context, rule));
    code!(#name::new(self, input).#entry())
}

impl Descent<'_> {
    fn function(&self, rule: RuleId, function: &Function) -> TokenStream {
        let Self { context, machine, reader, registers, plan } = self;
        let unrolls = reader.specialises && plan.can_unroll(rule, function);
        let body =
            Body { context, machine, reader, registers, plan, rule, function, unrolls }.code();
        let (method, ty) = (method(self.context, rule), self.value_type(rule));
        let (parameter, argument) = (function.roots.len() > 1)
            .then(|| (code!(__caller: ::core::primitive::usize), code!(__caller)))
            .unzip();
        let signature = code!(<const __IS_AHEAD: ::core::primitive::bool>(&mut self, #parameter) -> ::core::option::Option<#ty>);
        if !function.checks_depth {
            return code!(#[inline] fn #method #signature { #body });
        }
        let (on_heap, handover) =
            (context.name_of("on_heap", rule), self.handover(rule, function, argument.as_ref()));
        let (body, unrolled) = if unrolls {
            let (name, inline) = (unrolled_method(self.context, rule), inline_when_optimised());
            let generics = code!(<const __IS_AHEAD: ::core::primitive::bool, const __IS_OUTER: ::core::primitive::bool>);
            (
                code!(self.#name::<__IS_AHEAD, true>(#argument)),
                code!(#inline fn #name #generics(&mut self, #parameter) -> ::core::option::Option<#ty> { #body }),
            )
        } else {
            (body, code!())
        };
        code! {
            fn #method #signature {
                if self.stack.is_full() {
                    return self.#on_heap::<__IS_AHEAD>(#argument);
                }
                #body
            }
            #unrolled
            #[cold]
            #[inline(never)]
            fn #on_heap #signature { #handover }
        }
    }

    /// Parses `rule` with the table driver, and leaves the registers as its function would.
    fn handover(
        &self,
        rule: RuleId,
        function: &Function,
        caller: Option<&TokenStream>,
    ) -> TokenStream {
        let (context, values_name) = (self.context, values::struct_name());
        let (support, source) = (&context.support, self.reader.lexer.source(&code!(self.input)));
        let roots = function.roots.iter().map(|root| number(root.index()));
        let caller = caller.cloned().unwrap_or_else(|| code!(0));
        let behind = self.reader.behind(&self.registers);
        let from = code!(if __IS_AHEAD { #behind } else { self.end });
        let read = function
            .returns_ahead
            .then(|| self.reader.read(&self.registers, &context.grammar.token_set()));
        let value = values::take_result(context, rule.into(), &code!(__values));
        code! {
            let (mut __source, mut __values) = (#source, #values_name::new(self.parser));
            __source.swap_scanner(&mut self.lexer);
            let __outcome = #support::descend(&__SENTENTIAL_TABLES, [#(#roots),*][#caller], #from, &mut __source, &mut __values);
            __source.swap_scanner(&mut self.lexer);
            match __outcome {
                ::core::result::Result::Ok(__end) => {
                    self.end = __end;
                    #read
                    ::core::option::Option::Some(#value)
                }
                ::core::result::Result::Err(__stop) => {
                    self.stop = __stop;
                    ::core::option::Option::None
                }
            }
        }
    }

    fn entry(&self, root: StateId) -> TokenStream {
        let (rule, argument, function) = self.plan.callee(root);
        let (support, error, ty) =
            (&self.context.support, &self.context.error_type, self.value_type(rule));
        let read = || self.reader.read(&self.registers, &self.context.grammar.token_set());
        let read_last = (!function.returns_ahead).then(read);
        let (entry, method, argument) = (
            entry_method(self.context, rule),
            method(self.context, rule),
            (function.roots.len() > 1).then(|| number(argument)),
        );
        code! {
            #[inline]
            fn #entry(mut self) -> ::core::result::Result<#ty, #support::Stop<#error>> {
                let ::core::option::Option::Some(__value) = self.#method::<false>(#argument) else {
                    return ::core::result::Result::Err(self.stop);
                };
                #read_last
                if self.kind == #support::END { ::core::result::Result::Ok(__value) } else { ::core::result::Result::Err(::core::option::Option::None) }
            }
        }
    }

    fn value_type(&self, rule: RuleId) -> TokenStream {
        let is_kept = self.context.layout.has(rule.into(), Slot::Value);
        if is_kept {
            self.context.ty(self.context.lowered.rule_types[rule.index()])
        } else {
            code!(())
        }
    }
}
