//! The whole macro: it never panics, and gives Rust that parses unless the grammar's own does not.

#![no_main]

extern crate proc_macro;

// A procedural macro cannot be linked, so its modules are taken in.
#[macro_use]
#[path = "../../macros/src/spelling.rs"]
mod spelling;
#[allow(dead_code, reason = "only the compiler has a calling file")]
#[path = "../../macros/src/captures.rs"]
mod captures;
#[path = "../../macros/src/diagnostics.rs"]
mod diagnostics;
#[path = "../../macros/src/expand.rs"]
mod expand;
#[path = "../../macros/src/generate/mod.rs"]
mod generate;
#[path = "../../macros/src/lexer/mod.rs"]
mod lexer;
#[path = "../../macros/src/navigation.rs"]
mod navigation;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use sentential_core::compile::compile;
use sentential_core::diagnostic::has_errors;
use sentential_core::front::resolve::{Resolved, read};
use sentential_core::front::spec::{Entry, Input, Spec, TokenKind, UserCode};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(tokens) = text.parse().map(call_or_all) else { return };
    let expansion = expand::expand(tokens.clone(), None);
    let Resolved { spec, diagnostics, .. } = read(tokens);
    let Some(spec) = spec else { return assert!(has_errors(&diagnostics)) };
    let compiled = compile(&spec, diagnostics);
    assert_eq!(compiled.parser.is_none(), has_errors(&compiled.diagnostics));
    // The user's code is passed on as it is, half typed or not.
    if syn::parse2::<syn::File>(own_code(&spec)).is_ok() {
        let parsed = syn::parse2::<syn::File>(expansion.clone());
        assert!(parsed.is_ok(), "{:?} in {expansion}", parsed.err());
    }
});

/// All the Rust that the grammar has, each piece in a place of its kind.
fn own_code(spec: &Spec) -> TokenStream {
    let (item, runtime, mut code) = (&spec.parser.item, &spec.parser.runtime, TokenStream::new());
    if let Input::Text { code: UserCode { scanners, guards, skip_actions, conditions }, .. } =
        &spec.input
    {
        code.extend(quote!([#(#scanners,)* #(#guards,)*];));
        let skips = skip_actions.iter().map(|it| (&it.pattern, &it.action));
        for (pattern, action) in
            skips.chain(conditions.iter().map(|it| (&it.pattern, &it.condition)))
        {
            let pattern = pattern.iter();
            code.extend(quote!(#(let #pattern = 0;)* match () { () => #action }));
        }
    }
    for token in &spec.tokens {
        match &token.kind {
            TokenKind::Converted { pattern, action, .. } => {
                let pattern = pattern.iter();
                code.extend(quote!(#(let #pattern = 0;)* match () { () => #action }));
            }
            TokenKind::Extern(token) => {
                let (pattern, guard) = (&token.pattern, token.guard.iter());
                let values = token.value.iter().map(|(_, value)| value).chain(&token.placeholder);
                code.extend(quote!(match () { #pattern #(if #guard)* => (), #(() => #values,)* }));
            }
            _ => {}
        }
    }
    for rule in &spec.rules {
        let docs = &rule.docs;
        code.extend(
            rule.entry.iter().map(|Entry { visibility, .. }| quote!(#docs #visibility struct S;)),
        );
        for arm in &rule.arms {
            let (patterns, lints) = (arm.parts.iter().flat_map(|part| &part.pattern), &arm.lints);
            let action = arm.action.iter();
            code.extend(quote!(#(let #patterns = 0;)* #lints match () { #(() => #action)* }));
        }
    }
    quote!(#item fn f(_: #runtime::Span) { #code })
}

/// The inside of the first `grammar!` call if there is one, so that Rust files serve as seeds.
fn call_or_all(tokens: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.clone().into_iter().collect();
    let call = trees.windows(3).find_map(|trees| match trees {
        [TokenTree::Ident(name), TokenTree::Punct(_), TokenTree::Group(body)] => {
            (name == "grammar").then(|| body.stream())
        }
        _ => None,
    });
    call.unwrap_or(tokens)
}
