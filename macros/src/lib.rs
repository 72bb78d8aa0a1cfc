//! The `grammar!` macro. Use it through the `sentential` crate, which documents it.
//!
//! Only this file needs the compiler. The rest also runs in unit tests and under the fuzzer.

#[macro_use]
mod spelling;

mod captures;
mod diagnostics;
mod expand;
mod generate;
mod lexer;
mod manual;
mod navigation;
#[cfg(test)]
mod tests;

use proc_macro::{Literal, Span, TokenStream, TokenTree};
use std::env;
use std::path::PathBuf;

#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), captures::marked_source(Span::call_site()).as_deref()).into()
}

/// The text of a page in the calling crate's folder `manual`, by its name.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(name: TokenStream) -> TokenStream {
    let folder =
        PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("manual");
    // A checkout without symbolic links lacks the folder, which must not fail a user's `cargo doc`.
    let page = manual::page(&folder, &name.to_string())
        .unwrap_or_else(|error| format!("This page is missing: `{error}`"));
    TokenTree::Literal(Literal::string(&page)).into()
}
