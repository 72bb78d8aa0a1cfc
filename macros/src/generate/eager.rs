//! The call of the eager table driver, which takes the lexer as direct code does.

use super::context::Context;
use super::reader::TokenReader;
use super::values;
use proc_macro2::TokenStream;
use sentential_core::grammar::RuleId;

pub fn items(context: &Context<'_>, reader: &TokenReader<'_>) -> TokenStream {
    let (support, error, name) = (&context.support, &context.error_type, values::struct_name());
    let mut tokens = context.grammar.token_set();
    context.grammar.tokens().for_each(|token| _ = tokens.insert(token));
    let lexer = reader.lexer.state();
    let next =
        reader.lexer.next(&code!(__input), &code!(__at), &code!(&mut __lexer), Some(&tokens));
    context.impl_run(&code!(#name), &code! {
        fn drive(&mut self, __input: &'input ::core::primitive::str, __first: ::core::primitive::u16) -> ::core::result::Result<(), #support::Stop<#error>> {
            let mut __lexer = #lexer;
            #support::parse_eagerly(&__SENTENTIAL_TABLES, __first, __input, move |__at| #next, self)
        }
    })
}

/// An expression that parses `input` from `start`, the state of `rule`, to a value or a `Stop`.
pub fn run(context: &Context<'_>, rule: RuleId, start: &TokenStream) -> TokenStream {
    values::then_take_result(context, rule, &code!(drive(input, #start)))
}
