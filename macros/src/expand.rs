//! The whole pipeline, from the tokens of a call to its expansion.

use crate::{captures, diagnostics, generate, navigation};
use proc_macro2::TokenStream;
use quote::quote;
use sentential_core::compile::compile;
use sentential_core::front::resolve::{Resolved, read};
use sentential_core::front::syntax::cfg;

/// `source` is the calling file as [`captures::marked_source`] gives it.
pub fn expand(input: TokenStream, source: Option<&str>) -> TokenStream {
    // Parse, and resolve names and templates.
    let Resolved { spec, mut sites, diagnostics, references, unknown_options } =
        read(input.clone());
    let Some(spec) = spec else { return diagnostics::emit(&diagnostics, &sites) };
    if let Some((option, _)) = unknown_options.first() {
        return ask_compiler(option, &spec.parser.runtime, &input);
    }

    // Lower, build the lexer and the machine, explain conflicts, and pack the tables.
    let mut compiled = compile(&spec, diagnostics);

    // Name the cure where rustc would refuse the expansion and not say why.
    if compiled.parser.is_some()
        && let Some(error) = generate::unnameable::error(&spec, &compiled.lowered, &mut sites)
    {
        compiled.parser = None;
        compiled.diagnostics.push(error);
    }
    if let Some(source) = source {
        compiled.diagnostics.extend(captures::warnings(
            source,
            &compiled.lowered.actions,
            &mut sites,
        ));
    }

    // Generate. To complete a word, rust-analyzer expands the call with and without an edit to it,
    // and needs the word at one offset in both. So what varies most comes last.
    let mut output = navigation::links(&references);
    output.extend(generate::parser(&spec, &sites, &compiled));
    output.extend(diagnostics::emit(&compiled.diagnostics, &sites));
    output
}

/// The same call under each answer to an option of `#[cfg]`. The compiler keeps one of the two.
fn ask_compiler(option: &TokenStream, runtime: &TokenStream, input: &TokenStream) -> TokenStream {
    let [yes, no] = [true, false].map(|holds| cfg::answer(option, holds));
    quote! {
        #[cfg(#option)] #runtime::grammar! { #yes #input }
        #[cfg(not(#option))] #runtime::grammar! { #no #input }
    }
}
