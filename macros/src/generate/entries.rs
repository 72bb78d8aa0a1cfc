//! `parse_x` and `recover_x`, the only things that the macro adds to the user's interface.

use super::context::Context;
use super::source::{Source, input_type};
use super::{direct, values};
use crate::spelling::number;
use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;
use sentential_core::grammar::RuleId;
use sentential_core::machine::Machine;

/// `bodies` gives those of `parse_x` and `recover_x` for the start rule at an index.
pub fn methods(
    context: &Context<'_>,
    bodies: impl Fn(usize, RuleId) -> (TokenStream, TokenStream),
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
        let name = |verb: &str| -> Ident {
            format_ident!(
                "{verb}_{}",
                entry.name,
                span = Span::call_site().located_at(entry.name.span())
            )
        };
        let (parse_name, recover_name, (parse, recover)) =
            (name("parse"), name("recover"), bodies(index, rule));
        let (docs, visibility, ty) =
            (&entry.docs, &entry.visibility, context.nameable(&context.spec.rule_type(rule)));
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
    pub fn of(&self, index: usize, rule: RuleId) -> (TokenStream, TokenStream) {
        let (support, runtime, source) =
            (&self.context.support, &self.context.spec.parser.runtime, &self.source.expression);
        let (start, values_name) =
            (number(self.machine.starts[index].index()), values::struct_name());
        let value = values::take_result(self.context, rule.into(), &code!(__values));
        let prepare = code!(let (mut __source, mut __values) = (#source, #values_name::new(self)););
        let arguments = code!(&__SENTENTIAL_TABLES, #start, &mut __source, &mut __values);
        let explain = self.source.explains_errors.then(|| code!(__source.explain(&mut __error);));

        let run = if self.is_direct {
            direct::run(self.context, rule, &code!(#start))
        } else {
            code!(#support::parse(#arguments).map(|()| #value))
        };
        let explained =
            explain.as_ref().map(|explain| code!(.map_err(|mut __error| { #explain __error })));
        let parse = code!(#prepare let __result = #run; __result #explained);
        let explain_all =
            explain.map(|explain| code!(for mut __error in &mut __errors { #explain }));
        let recover = code! {
            #prepare
            let (__has_value, mut __errors) = #support::recover(#arguments);
            #explain_all
            #runtime::Recovered { value: __has_value.then(|| #value), errors: __errors }
        };
        (parse, recover)
    }
}
