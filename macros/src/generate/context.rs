//! What every part of the generator needs to know, and the names they agree on.

use super::unnameable;
use crate::diagnostics;
use crate::spelling::name_after;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use sentential_core::diagnostic::{Diagnostic, Severity};
use sentential_core::front::lower::layout::Layout;
use sentential_core::front::lower::{Lowered, TypeId};
use sentential_core::front::spec::{Sites, Spec};
use sentential_core::grammar::{Grammar, Symbol};
use syn::{GenericParam, Generics, Lifetime, LifetimeParam};

pub struct Context<'a> {
    pub spec: &'a Spec,
    pub sites: &'a Sites,
    pub lowered: &'a Lowered,
    pub grammar: &'a Grammar,
    pub layout: Layout,
    /// The path of the runtime's hidden module.
    pub support: TokenStream,
    /// The user's struct, with its generic arguments.
    pub parser_type: TokenStream,
    /// `'input,` unless the struct declares it.
    pub input_lifetime: TokenStream,
    /// The user's `type Error`.
    pub error_type: TokenStream,
    /// Those of a struct that borrows the parser and the input for one parse.
    run_generics: Generics,
    /// By `TypeId`.
    stack_fields: Vec<Ident>,
    /// In a grammar with errors, what to write for a type that cannot be named.
    error_as_type: Option<TokenStream>,
}

impl<'a> Context<'a> {
    pub fn new(spec: &'a Spec, sites: &'a Sites, lowered: &'a Lowered, is_direct: bool) -> Self {
        let (name, runtime) = (&spec.parser.name, &spec.parser.runtime);
        let arguments = spec.parser.generics.split_for_impl().1;
        let parser_type = code!(#name #arguments);
        let declares_input =
            spec.parser.generics.lifetimes().any(|param| param.lifetime.ident == "input");
        let mut run_generics = spec.parser.generics.clone();
        let added: &[&str] = if declares_input { &["'__parser"] } else { &["'input", "'__parser"] };
        for name in added {
            let lifetime = LifetimeParam::new(Lifetime::new(name, Span::mixed_site()));
            run_generics.params.insert(0, GenericParam::Lifetime(lifetime));
        }
        let error_type =
            spec.error_type.clone().unwrap_or_else(|| code!(::core::convert::Infallible));
        Self {
            spec,
            sites,
            lowered,
            grammar: &lowered.grammar,
            layout: Layout::new(spec, lowered, is_direct),
            support: code!(#runtime::__private),
            input_lifetime: if declares_input { code!() } else { code!('input,) },
            error_type: replace_self(error_type, &parser_type),
            parser_type,
            run_generics,
            stack_fields: lowered.types.keys().enumerate().map(stack_field).collect(),
            error_as_type: None,
        }
    }

    /// A type with a `compile_error!` in it silences all that the compiler would say about its
    /// values. It repeats an error of the grammar, and the compiler shows that only once.
    pub fn stand_in_for_unnameable_types(&mut self, diagnostics: &[Diagnostic]) {
        let first = diagnostics.iter().find(|found| found.severity == Severity::Error);
        let error = first.map(|error| diagnostics::without_labels(error, self.sites));
        self.error_as_type = error.map(|error| code!([(); #error]));
        self.error_type = self.nameable(&self.error_type);
    }

    pub fn nameable(&self, ty: &TokenStream) -> TokenStream {
        self.error_as_type.as_ref().filter(|_| unnameable::flaw(ty).is_some()).unwrap_or(ty).clone()
    }

    /// A type as it must be written outside the user's `impl`.
    pub fn ty(&self, id: TypeId) -> TokenStream {
        replace_self(self.lowered.types[id.0].clone(), &self.parser_type)
    }

    /// `prefix`, and then the symbol's name and number.
    pub fn name_of(&self, prefix: &str, symbol: impl Into<Symbol>) -> Ident {
        let symbol = symbol.into();
        let index = match symbol {
            Symbol::Token(token) => token.index(),
            Symbol::Rule(rule) => rule.index(),
        };
        name_after(prefix, self.grammar.name(symbol), index)
    }

    /// The field that holds the values of a type, or else positions.
    pub fn stack_field(&self, stack: Option<TypeId>) -> Ident {
        stack.map_or_else(
            || Ident::new("positions", Span::mixed_site()),
            |ty| self.stack_fields[ty.0].clone(),
        )
    }

    pub fn impl_parser(&self, items: &TokenStream) -> TokenStream {
        let (parameters, _, bounds) = self.spec.parser.generics.split_for_impl();
        let parser = &self.parser_type;
        code!(impl #parameters #parser #bounds { #items })
    }

    /// A struct that lives for one parse: the field `parser`, and `fields`.
    pub fn run_struct(&self, name: &Ident, fields: &TokenStream) -> TokenStream {
        let (parameters, _, bounds) = self.run_generics.split_for_impl();
        let parser = &self.parser_type;
        code!(struct #name #parameters #bounds { parser: &'__parser mut #parser, #fields })
    }

    /// An `impl` for such a struct. `head` is its name, or `Trait for` its name.
    pub fn impl_run(&self, head: &TokenStream, items: &TokenStream) -> TokenStream {
        let (parameters, arguments, bounds) = self.run_generics.split_for_impl();
        code!(impl #parameters #head #arguments #bounds { #items })
    }
}

/// A name from the type's own words, without its paths and lifetimes.
fn stack_field((index, ty): (usize, &String)) -> Ident {
    let ty = ty.replace("'input", " ").replace(" ::", "::").replace(":: ", "::");
    let words = ty.split([' ', '<', '(', '&', ',']);
    let words: Vec<&str> = words.filter_map(|word| word.rsplit("::").next()).collect();
    name_after("stack", &words.join(" "), index)
}

pub fn replace_self(ty: TokenStream, parser_type: &TokenStream) -> TokenStream {
    let replace = |tree: TokenTree| match tree {
        TokenTree::Ident(name) if name == "Self" => parser_type.clone(),
        TokenTree::Group(group) => {
            let mut replaced =
                Group::new(group.delimiter(), replace_self(group.stream(), parser_type));
            replaced.set_span(group.span());
            TokenTree::Group(replaced).into()
        }
        other => other.into(),
    };
    ty.into_iter().map(replace).collect()
}
