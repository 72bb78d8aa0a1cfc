//! The macro up to code generation: syntax, names, lowering, the lexer, the machine, the
//! explanation of conflicts, and the packed tables.

#![no_main]

use proc_macro2::{TokenStream, TokenTree};
use sentential_core::compile::compile;
use sentential_core::diagnostic::has_errors;
use sentential_core::front::resolve::{Resolved, read};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(tokens) = text.parse() else { return };
    let Resolved { spec, diagnostics, .. } = read(call_or_all(tokens));
    let Some(spec) = spec else { return assert!(has_errors(&diagnostics)) };
    let compiled = compile(&spec, diagnostics);
    assert_eq!(compiled.parser.is_none(), has_errors(&compiled.diagnostics));
});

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
