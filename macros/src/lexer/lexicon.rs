//! The lexer's tables as a static, and its layout as a constant.

use crate::spelling::{kind, number, option};
use proc_macro2::{Literal, TokenStream};
use sentential_core::lexer::{Kind, Lexer};

pub fn item(lexer: &Lexer, private: &TokenStream) -> TokenStream {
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
    let columns = Literal::byte_string(&tables.columns);
    let delimiters = tables.delimiters.iter().map(|(open, close, nested)| {
        let [open, close] = [open, close].map(|mark| Literal::byte_string(mark));
        code!((#open, #close, #nested))
    });
    let (class_count, ignore_case) = (number(tables.class_count), tables.ignore_case);
    let placeholders = tables.placeholders.iter().map(|text| Literal::byte_string(text));
    let kind = |token: &Kind| kind(private, *token);
    let answers = tables.answers.iter().map(|kinds| {
        let kinds = kinds.iter().map(kind);
        code!(&[#(#kinds),*])
    });
    let pair = |(first, second): &(Kind, Kind)| {
        let [first, second] = [first, second].map(kind);
        code!((#first, #second))
    };
    let (blocks, brackets) =
        (option(tables.blocks.as_ref().map(pair)), tables.brackets.iter().map(pair));
    let layout = option(tables.newline.as_ref().map(kind).map(|newline| code!(#private::Layout { newline: #newline, blocks: #blocks, brackets: &[#(#brackets),*] })));
    code! {
        const __SENTENTIAL_LAYOUT: ::core::option::Option<#private::Layout> = #layout;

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
            placeholders: &[#(#placeholders),*],
            answers: &[#(#answers),*],
            columns: #private::Columns(#columns),
            layout: __SENTENTIAL_LAYOUT,
            ignore_case: #ignore_case,
        };
    }
}
