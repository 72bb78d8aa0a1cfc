//! Direct-coded LR: the automaton as one function, in which a state is a place in the code.
//!
//! The function does not recurse, so no input can overflow the stack. It reads a token only when a
//! decision needs one, and keeps symbols in locals until it has to move past a possible goto.

mod cuts;
mod flow;
mod graph;
mod operands;
mod plan;
mod symbols;

use super::context::Context;
use super::reader::TokenReader;
use super::values;
use proc_macro2::TokenStream;
use sentential_core::front::lower::TypeId;
use sentential_core::front::lower::layout::Slot;
use sentential_core::grammar::RuleId;
use sentential_core::machine::Machine;

/// The type of all entry points, if they share one. Then the value need not pass through a stack.
fn shared_type(context: &Context<'_>) -> Option<TypeId> {
    let mut types =
        context.grammar.starts().iter().map(|rule| context.lowered.rule_types[rule.index()]);
    types.next().filter(|&first| types.all(|ty| ty == first))
}

pub fn items(context: &Context<'_>, machine: &Machine, reader: &TokenReader<'_>) -> TokenStream {
    let (support, error, name) = (&context.support, &context.error_type, values::struct_name());
    let body = flow::structure(graph::build(context, machine, reader), support.clone());
    let ty = context.ty(shared_type(context).unwrap_or(TypeId::UNIT));
    let lexer = reader.lexer.state();
    context.impl_run(&code!(#name), &code! {
        fn ascend(&mut self, __input: &'input ::core::primitive::str, __first: ::core::primitive::u16) -> ::core::result::Result<#ty, #support::Stop<#error>> {
            let (mut __recent, mut __older): (::core::primitive::u64, #support::Vec<::core::primitive::u64>) = (0, #support::Vec::new());
            let mut __lexer = #lexer;
            let (mut __kind, mut __before, mut __start, mut __end) = (0, 0, 0, 0);
            #body
        }
    })
}

/// An expression that parses `input` from `start`, the state of `rule`, to a value or a `Stop`.
pub fn run(context: &Context<'_>, rule: RuleId, start: &TokenStream) -> TokenStream {
    let name = values::struct_name();
    if shared_type(context).is_some() || !context.layout.has(rule.into(), Slot::Value) {
        return code!(#name::new(self).ascend(input, #start));
    }
    values::then_take_result(context, rule, &code!(ascend(input, #start)))
}
