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
mod navigation;
#[cfg(test)]
mod tests;

use proc_macro::{Span, TokenStream};

#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), captures::marked_source(Span::call_site()).as_deref()).into()
}
