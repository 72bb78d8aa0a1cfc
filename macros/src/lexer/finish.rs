//! Functions for what follows the automaton's match: a guard, a closer, a `then` function, and the
//! kind of a skip that has an action.

use super::scan;
use crate::spelling::{self, number, primitive};
use proc_macro2::{Ident, TokenStream};
use sentential_core::lexer::{Lexer, Matcher, Pattern};

pub fn name(pattern: usize) -> Ident {
    spelling::name("__sentential_finish_", pattern)
}

pub fn is_needed(pattern: &Pattern) -> bool {
    pattern.is_opener() || pattern.guard.is_some() || pattern.action.is_some()
}

/// For each such pattern, a function from its match's start and end to the token's kind and end.
/// A failure is left to the table scanner, which keeps repeated failures from taking long.
pub fn functions(lexer: &Lexer, private: &TokenStream) -> TokenStream {
    let [u16, usize] = ["u16", "usize"].map(primitive);
    let mut functions = TokenStream::new();
    for (index, pattern) in
        lexer.definition.patterns.iter().enumerate().filter(|it| is_needed(it.1))
    {
        let name = name(index);
        let signature = code!(#[inline] fn #name(__input: &__SententialText, __start: #usize, __at: #usize) -> (#u16, #usize));
        // The runtime finishes a soft token, once it knows that the parser wants it.
        if pattern.soft && pattern.token.is_some() {
            let index = number(index);
            functions.extend(code!(#signature { (#private::Kind::unfinished(#index).0, __at) }));
            continue;
        }
        let mut ends = Vec::new();
        if matches!(pattern.matcher, Matcher::Delimited { .. }) {
            let index = number(index);
            ends.push(code!(#private::end_of_closer(&__SENTENTIAL_LEXICON, #index, __input, __at)));
        }
        if let Some(scanner) = pattern.scanner.map(number) {
            ends.push(code!(#private::end_by_then(&__SENTENTIAL_FUNCTIONS, #scanner, __input, __start, __at)));
        }
        let guard = pattern.guard.map(number).map(|guard| code! {
            if !__SENTENTIAL_FUNCTIONS.guards[#guard](__input, #private::Span { start: __start, end: __at }) {
                return (#private::Kind::BAIL.0, __at);
            }
        });
        let action =
            pattern.action.map(number).map(|action| code!(#private::Kind::acting_skip(#action).0));
        let kind = action.unwrap_or_else(|| scan::kind(pattern.token, private));
        functions.extend(code! {
            #signature {
                #guard
                #(let ::core::option::Option::Some(__at) = #ends else {
                    return (#private::Kind::BAIL.0, __at);
                };)*
                (#kind, __at)
            }
        });
    }
    functions
}
