//! Functions that read the rest of a delimited or `then` token, once direct code has its opener.

use super::scan;
use crate::spelling::{self, number, primitive};
use proc_macro2::{Ident, TokenStream};
use sentential_core::lexer::{Lexer, Matcher};

pub fn name(pattern: usize) -> Ident {
    spelling::name("__sentential_finish_", pattern)
}

/// For each such pattern, a function from its opener's start and end to the token's kind and end.
/// A failure is left to the table scanner, which keeps repeated failures from taking long.
pub fn functions(lexer: &Lexer, private: &TokenStream) -> TokenStream {
    let [u16, usize, str] = ["u16", "usize", "str"].map(primitive);
    let mut functions = TokenStream::new();
    for (index, pattern) in lexer.definition.patterns.iter().enumerate() {
        let mut ends = Vec::new();
        if matches!(pattern.matcher, Matcher::Delimited { .. }) {
            let index = number(index);
            ends.push(code!(#private::end_of_closer(&__SENTENTIAL_LEXICON, #index, __input, __at)));
        }
        if let Some(scanner) = pattern.scanner.map(number) {
            ends.push(code!(#private::end_by_then(&__SENTENTIAL_LEXICON, #scanner, __input, __start, __at)));
        }
        if ends.is_empty() {
            continue;
        }
        let (name, kind) = (name(index), scan::kind(pattern.token, private));
        functions.extend(code! {
            #[inline]
            fn #name(__input: &#str, __start: #usize, __at: #usize) -> (#u16, #usize) {
                #(let ::core::option::Option::Some(__at) = #ends else {
                    return (#private::BAIL, __at);
                };)*
                (#kind, __at)
            }
        });
    }
    functions
}
