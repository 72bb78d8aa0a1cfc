//! The methods of the entry points, which are all that the macro adds to the user's struct.

use super::context::Context;
use super::source::{Source, input_type};
use super::{direct, values};
use crate::spelling::number;
use proc_macro2::{Span, TokenStream};
use quote::format_ident;
use sentential_core::front::spec::{Entry, Rule};
use sentential_core::grammar::{RuleId, StateId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Parse,
    Recover,
    Prefix,
    Tree,
    RecoverWithTree,
}

/// `body` gives that of a method for the start rule at an index.
pub fn methods(
    context: &Context<'_>,
    body: impl Fn(Method, usize, RuleId) -> TokenStream,
) -> TokenStream {
    let mut methods = TokenStream::new();
    for (index, &rule) in context.grammar.starts().iter().enumerate() {
        let Some(entry) = &context.spec.rules[rule.index()].entry else { continue };
        let has_tree = context.spec.tree.is_some();
        let wanted = [
            (Method::Parse, true),
            (Method::Recover, true),
            (Method::Prefix, entry.has_prefix),
            (Method::Tree, has_tree),
            (Method::RecoverWithTree, has_tree && entry.with_tree.is_some()),
        ];
        for (method, _) in wanted.into_iter().filter(|&(_, is_wanted)| is_wanted) {
            let (head, body) = (head(context, method, rule, entry), body(method, index, rule));
            methods.extend(code!(#head { #body }));
        }
    }
    let methods = context.impl_parser(&methods);
    // The function hides any constant of the user's, which would turn the parameter into a pattern.
    code!(const _: () = { #[allow(dead_code)] fn input() {} #methods };)
}

/// A method's docs, attributes and signature.
fn head(context: &Context<'_>, method: Method, rule: RuleId, entry: &Entry) -> TokenStream {
    let (spec, error) = (context.spec, &context.error_type);
    let (runtime, Rule { name, docs, .. }) = (&spec.parser.runtime, &spec.rules[rule.index()]);
    let (ty, module) =
        (context.nameable(&spec.rule_type(rule)), spec.tree.as_ref().map(|it| &it.module));
    let result = |ty| code!(::core::result::Result<#ty, #runtime::Error<#error>>);
    let recovered = code!(#runtime::Recovered<#ty, #error>);
    let actions = match spec.has_conditions() {
        true => "The actions run, as the grammar's conditions need them.",
        false => "No action runs.",
    };
    let (verb, suffix, output, doc) = match method {
        Method::Parse => {
            let doc = format!(" Parses all of `input` as `{name}`, and stops at the first error.");
            ("parse", "", result(ty), doc)
        }
        Method::Recover => {
            let doc = format!(" Parses all of `input` as `{name}`, and goes on after errors.");
            ("recover", "", recovered, doc)
        }
        Method::Prefix => {
            let doc = format!(
                " Parses the start of `input` as `{name}`, and gives the end of its last token."
            );
            ("parse", "_prefix", result(code!((#ty, ::core::primitive::usize))), doc)
        }
        Method::Tree => {
            let doc = format!(
                " Gives the syntax tree of `input` as `{name}`, whatever errors it has. {actions}"
            );
            ("tree", "", code!(#module::Tree), doc)
        }
        Method::RecoverWithTree => {
            let doc = format!(
                " Gives what `recover_{name}` and `tree_{name}` would, in one pass over `input`."
            );
            ("recover", "_with_tree", code!((#recovered, #module::Tree)), doc)
        }
    };
    let errors_section =
        |cause: &str| code!(#[doc = ""] #[doc = " # Errors"] #[doc = ""] #[doc = #cause]);
    // A method that is inline is compiled only where it is called.
    let attributes = match method {
        Method::Parse => errors_section(" If `input` does not match the rule, or an action fails."),
        Method::Prefix => errors_section(
            " If the input does not match the rule where it can go on no more, or an action fails.",
        ),
        Method::Tree => code!(#[allow(clippy::unused_self)] #[must_use] #[inline]),
        Method::Recover | Method::RecoverWithTree => code!(#[inline]),
    };
    // Unless its actions run, a tree takes any text, even in a parser that keeps an `'input`.
    let (lifetime, input) = match method == Method::Tree && !spec.has_conditions() {
        true => (&code!(), code!(&::core::primitive::str)),
        false => (&context.input_lifetime, input_type(context)),
    };
    // The name is at the rule for editors, yet the macro's own for lints on names.
    let span = Span::call_site().located_at(entry.name.span());
    let (name, visibility) =
        (format_ident!("{verb}_{}{suffix}", entry.name, span = span), &entry.visibility);
    code! {
        #docs
        #[doc = ""]
        #[doc = #doc]
        #attributes
        #[allow(dead_code, clippy::missing_errors_doc)]
        #visibility fn #name<#lifetime>(&mut self, input: #input) -> #output
    }
}

pub struct Bodies<'a> {
    pub context: &'a Context<'a>,
    pub source: &'a Source<'a>,
    /// The start states of the loop's tables, and those of direct code if there is any.
    pub starts: &'a [u16],
    pub direct_starts: Option<&'a [StateId]>,
}

impl Bodies<'_> {
    pub fn of(&self, method: Method, index: usize, rule: RuleId) -> TokenStream {
        let (support, source) = (&self.context.support, &self.source.expression);
        let start = number(self.starts[index].into());
        let arguments = code!(__SententialTables, #start, &mut __source);
        let body = match method {
            Method::Parse | Method::Prefix => self.parse(method == Method::Prefix, index, rule),
            Method::Tree if !self.context.spec.has_conditions() => {
                code!(#support::tree(#arguments, &__SENTENTIAL_SHAPE))
            }
            Method::Tree => {
                let sink = self.recovering_sink();
                code!(#support::recover_with_tree(#arguments, #sink, &__SENTENTIAL_SHAPE).2)
            }
            Method::Recover => {
                let (sink, recovered) = (self.recovering_sink(), self.recovered(rule));
                code!(let (__values, mut __errors) = #support::recover(#arguments, #sink); #recovered)
            }
            Method::RecoverWithTree => {
                let (sink, recovered) = (self.recovering_sink(), self.recovered(rule));
                code! {
                    let (__values, mut __errors, __tree) = #support::recover_with_tree(#arguments, #sink, &__SENTENTIAL_SHAPE);
                    ({ #recovered }, __tree)
                }
            }
        };
        code!(let mut __source = #source; #body)
    }

    fn parse(&self, is_prefix: bool, index: usize, rule: RuleId) -> TokenStream {
        let (support, values) = (&self.context.support, values::struct_name());
        let with_end = |value, end| if is_prefix { code!((#value, #end)) } else { value };
        let result = if let Some(starts) = self.direct_starts {
            let start = number(starts[index].index());
            let run = direct::run(self.context, rule, &code!(#start));
            let value = with_end(code!(__value), code!(__parser.accepted_end()));
            code!({
                let mut __parser = #support::DirectParser::new(&__SENTENTIAL_DIRECT_TABLES, #start, #is_prefix);
                let mut __values = #values::new(self);
                #run.map(|__value| #value)
            })
        } else {
            let start = number(self.starts[index].into());
            let value = values::take_result(self.context, rule.into(), &code!(__values));
            let value = with_end(value, code!(__end));
            code!(#support::parse(__SententialTables, (#start, #is_prefix), &mut __source, #values::new(self)).map(|(mut __values, __end)| #value))
        };
        let explain = self
            .source
            .explains_errors
            .then(|| code!(.map_err(|mut __error| { __source.explain(&mut __error); __error })));
        code!(let __result = #result; __result #explain)
    }

    fn recovering_sink(&self) -> TokenStream {
        let (support, values) = (&self.context.support, values::struct_name());
        let placeholder = &self.source.placeholder;
        match self.context.grammar.has_catches() {
            true => {
                code!(#support::Catcher::new(&__SENTENTIAL_CATCHES, #values::new(self), #placeholder))
            }
            false => code!(#support::Evaluator::new(#values::new(self))),
        }
    }

    /// Statements that make a `Recovered` of `__values` and `__errors`.
    fn recovered(&self, rule: RuleId) -> TokenStream {
        let runtime = &self.context.spec.parser.runtime;
        let value = values::take_result(self.context, rule.into(), &code!(__values));
        let explain = self.source.explains_errors.then(|| {
            code!(for __error in &mut __errors {
                __source.explain(__error);
            })
        });
        code!(#explain #runtime::Recovered { value: __values.map(|mut __values| #value), errors: __errors })
    }
}
