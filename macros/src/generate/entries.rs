//! `parse_x`, `recover_x` and `parse_x_prefix`, the only things that the macro adds to the user's interface.

use super::context::Context;
use super::source::{Source, input_type};
use super::{direct, values};
use crate::spelling::number;
use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;
use sentential_core::grammar::RuleId;
use sentential_core::machine::Machine;

/// `bodies` gives those of `parse_x`, `recover_x` and `parse_x_prefix` for the start rule at an index.
pub fn methods(
    context: &Context<'_>,
    bodies: impl Fn(usize, RuleId) -> [TokenStream; 3],
) -> TokenStream {
    let (runtime, lifetime, error, input) = (
        &context.spec.parser.runtime,
        &context.input_lifetime,
        &context.error_type,
        input_type(context),
    );
    let mut methods = TokenStream::new();
    for (index, &rule) in context.grammar.starts().iter().enumerate() {
        let declared = &context.spec.rules[rule.index()];
        let Some(entry) = &declared.entry else { continue };
        // At the rule for editors, yet the macro's own for lints on names.
        let name = |verb: &str, end: &str| -> Ident {
            format_ident!(
                "{verb}_{}{end}",
                entry.name,
                span = Span::call_site().located_at(entry.name.span())
            )
        };
        let (parse_name, recover_name, [parse, recover, prefix]) =
            (name("parse", ""), name("recover", ""), bodies(index, rule));
        let (docs, visibility, ty) =
            (&declared.docs, &entry.visibility, context.nameable(&context.spec.rule_type(rule)));
        let parse_doc =
            format!(" Parses all of `input` as `{}`, and stops at the first error.", declared.name);
        let recover_doc =
            format!(" Parses all of `input` as `{}`, and goes on after errors.", declared.name);
        methods.extend(code! {
            #docs
            #[doc = ""]
            #[doc = #parse_doc]
            #[doc = ""]
            #[doc = " # Errors"]
            #[doc = ""]
            #[doc = " If `input` does not match the rule, or an action fails."]
            #[allow(dead_code, clippy::missing_errors_doc)]
            #visibility fn #parse_name<#lifetime>(&mut self, input: #input) -> ::core::result::Result<#ty, #runtime::Error<#error>> { #parse }

            #docs
            #[doc = ""]
            #[doc = #recover_doc]
            #[allow(dead_code, clippy::missing_errors_doc)]
            // Being inline, it is compiled only where it is called.
            #[inline]
            #visibility fn #recover_name<#lifetime>(&mut self, input: #input) -> #runtime::Recovered<#ty, #error> { #recover }
        });
        if entry.has_prefix {
            let name = name("parse", "_prefix");
            let doc = format!(
                " Parses the start of `input` as `{}`, and gives the end of its last token.",
                declared.name
            );
            methods.extend(code! {
                #docs
                #[doc = ""]
                #[doc = #doc]
                #[doc = ""]
                #[doc = " # Errors"]
                #[doc = ""]
                #[doc = " If the input does not match the rule where it can go on no more, or an action fails."]
                #[allow(dead_code, clippy::missing_errors_doc)]
                #visibility fn #name<#lifetime>(&mut self, input: #input) -> ::core::result::Result<(#ty, ::core::primitive::usize), #runtime::Error<#error>> { #prefix }
            });
        }
    }
    let methods = context.impl_parser(&methods);
    // The function hides any constant of the user's, which would turn the parameter into a pattern.
    code!(const _: () = { #[allow(dead_code)] fn input() {} #methods };)
}

pub struct Bodies<'a> {
    pub context: &'a Context<'a>,
    pub machine: &'a Machine,
    pub source: &'a Source<'a>,
    pub is_direct: bool,
}

impl Bodies<'_> {
    pub fn of(&self, index: usize, rule: RuleId) -> [TokenStream; 3] {
        let (support, runtime, source) =
            (&self.context.support, &self.context.spec.parser.runtime, &self.source.expression);
        let (start, values_name) =
            (number(self.machine.starts[index].index()), values::struct_name());
        let value = values::take_result(self.context, rule.into(), &code!(__values));
        let prepare = code!(let (mut __source, mut __values) = (#source, #values_name::new(self)););
        let arguments = code!(&__SENTENTIAL_TABLES, #start, &mut __source, &mut __values);
        let explain = self.source.explains_errors.then(|| code!(__source.explain(&mut __error);));

        let (run, run_prefix) = if self.is_direct {
            let parser =
                |new: TokenStream| code!(#support::Parser::#new(&__SENTENTIAL_TABLES, #start));
            let run =
                |parser: &TokenStream| direct::run(self.context, rule, parser, &code!(#start));
            let (for_prefix, run_prefix) = (parser(code!(for_prefix)), run(&code!(__parser)));
            let with_end = code!(.map(|__value| (__value, __parser.accepted_end())));
            (
                run(&parser(code!(new))),
                code!({ let mut __parser = #for_prefix; #run_prefix #with_end }),
            )
        } else {
            let run_prefix = code!(#support::parse_prefix(#arguments).map(|__end| (#value, __end)));
            (code!(#support::parse(#arguments).map(|()| #value)), run_prefix)
        };
        let explained =
            explain.as_ref().map(|explain| code!(.map_err(|mut __error| { #explain __error })));
        let [parse, prefix] =
            [run, run_prefix].map(|run| code!(#prepare let __result = #run; __result #explained));
        let explain_all =
            explain.map(|explain| code!(for mut __error in &mut __errors { #explain }));
        let recover = match self.context.grammar.has_catches() {
            true => code!(catch(&__SENTENTIAL_CATCHES, #start, &mut __source, &mut __values)),
            false => code!(recover(#arguments)),
        };
        let recover = code! {
            #prepare
            let (__has_value, mut __errors) = #support::#recover;
            #explain_all
            #runtime::Recovered { value: __has_value.then(|| #value), errors: __errors }
        };
        [parse, recover, prefix]
    }
}
