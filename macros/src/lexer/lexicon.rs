//! The lexer's tables as a static.

use crate::spelling::number;
use proc_macro2::{Literal, TokenStream};
use sentential_core::lexer::Lexer;

pub fn item(lexer: &Lexer, scanners: &[TokenStream], private: &TokenStream) -> TokenStream {
    let tables = lexer.tables();
    let [ascii, runs, transitions, starts, accepts, candidates, patterns, tokens] = [
        &tables.ascii,
        &tables.runs,
        &tables.transitions,
        &tables.starts,
        &tables.accepts,
        &tables.candidates,
        &tables.patterns,
        &tables.tokens,
    ]
    .map(|table| Literal::byte_string(table));
    let delimiters =
        tables.delimiters.iter().map(|(open, close, nested)| code!((#open, #close, #nested)));
    let (class_count, ignore_case) = (number(tables.class_count), tables.ignore_case);
    let placeholders = &tables.placeholders;
    code! {
        static __SENTENTIAL_LEXICON: #private::Lexicon = #private::Lexicon {
            ascii: #ascii,
            runs: #runs,
            class_count: #class_count,
            transitions: #transitions,
            starts: #starts,
            accepts: #accepts,
            candidates: #candidates,
            patterns: #patterns,
            tokens: #tokens,
            delimiters: &[#(#delimiters),*],
            scanners: &[#(#scanners),*],
            placeholders: &[#(#placeholders),*],
            ignore_case: #ignore_case,
        };
    }
}
