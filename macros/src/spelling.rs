//! How generated code spells its names and numbers.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use sentential_core::lexer::Kind;

/// `quote!` with locals and labels that the user's code cannot see or capture.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

/// A name of ours. Hygiene does not keep a user's constant from capturing a pattern, so names that
/// we bind begin with two underscores as well.
pub fn name(prefix: &str, index: usize) -> Ident {
    Ident::new(&format!("{prefix}{index}"), Span::mixed_site())
}

/// A name for readers of the expansion: the start of `subject` in small letters, between a `prefix`
/// that says what it is and an `index` that makes it unique.
pub fn name_after(prefix: &str, subject: &str, index: usize) -> Ident {
    const MAX_WORDS: usize = 3;
    let words = subject.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let words: String = words.take(MAX_WORDS).map(|word| word.to_lowercase() + "_").collect();
    name(&format!("{prefix}_{words}"), index)
}

pub fn number(value: usize) -> Literal {
    let mut literal = Literal::usize_unsuffixed(value);
    literal.set_span(Span::mixed_site());
    literal
}

/// An expression of the runtime's type `Kind`. `support` is the path of its hidden module.
pub fn kind(support: &TokenStream, Kind(kind): Kind) -> TokenStream {
    let kind = number(kind.into());
    code!(#support::Kind(#kind))
}

/// A pattern that matches any of `values`.
pub fn one_of(values: impl IntoIterator<Item = usize>) -> TokenStream {
    let values = values.into_iter().map(number);
    code!(#(#values)|*)
}

pub fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    match value {
        Some(value) => code!(::core::option::Option::Some(#value)),
        None => code!(::core::option::Option::None),
    }
}

pub fn primitive(name: &str) -> TokenStream {
    let name = Ident::new(name, Span::mixed_site());
    code!(::core::primitive::#name)
}

/// Forced inlining would only slow a debug build down.
pub fn inline_when_optimised() -> TokenStream {
    code!(#[cfg_attr(not(debug_assertions), inline(always))] #[cfg_attr(debug_assertions, inline)])
}
