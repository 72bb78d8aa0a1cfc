//! The `grammar!` macro. Use it through the `sentential` crate, which documents it.

/// `quote!` with locals and labels that the user's code cannot see or capture.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod captures;
mod diagnostics;
mod generate;
mod lexer;
mod navigation;
mod tables;

use proc_macro::TokenStream;
use sentential_core::compile::compile;
use sentential_core::resolve::{Resolved, read};

#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    let Resolved { spec, mut sites, diagnostics, references } = read(input.into());
    let Some(spec) = spec else { return diagnostics::emit(&diagnostics, &sites).into() };
    let mut compiled = compile(&spec, diagnostics);
    if compiled.parser.is_some()
        && let Some(error) = generate::unnameable::error(&spec, &compiled.lowered, &mut sites)
    {
        compiled.parser = None;
        compiled.diagnostics.push(error);
    }
    if let Some(source) = captures::marked_source(proc_macro::Span::call_site()) {
        compiled.diagnostics.extend(captures::warnings(
            &source,
            &compiled.lowered.actions,
            &mut sites,
        ));
    }
    // To complete a word, rust-analyzer expands the call with and without an edit to it, and needs
    // the word at one offset in both. So what varies most comes last.
    let mut output = navigation::links(&references);
    output.extend(generate::parser(&spec, &sites, &compiled));
    output.extend(diagnostics::emit(&compiled.diagnostics, &sites));
    output.into()
}
