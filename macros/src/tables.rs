//! The tables that the runtime's driver reads, as an expression for a `static`.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use sentential_core::analysis::Analysis;
use sentential_core::grammar::{Grammar, RuleId};
use sentential_core::machine::pack::Packed;
use sentential_core::options::Algorithm;
use sentential_core::spec::{Spec, Token, TokenKind};

/// An expression of type `Tables`.
pub fn tables(spec: &Spec, grammar: &Grammar, packed: &Packed) -> TokenStream {
    let Packed { states, cells, moves, forks, flags } = packed;
    let insertable: Vec<u8> = spec.tokens.iter().map(|token| is_insertable(token).into()).collect();
    let [states, cells, moves, forks, flags, insertable] =
        [states, cells, moves, forks, flags, &insertable].map(|bytes| Literal::byte_string(bytes));
    let tokens = spec.tokens.iter().map(|token| &token.display);
    let error_token = spec.tokens.iter().position(|token| matches!(token.kind, TokenKind::Error));
    let labels = labels(spec, grammar, error_token);
    let (error_token, max_depth) = (option(error_token), option(spec.options.max_depth));
    let lookahead = match spec.options.algorithm {
        Algorithm::Ll(k) | Algorithm::LrK(k) => k,
        _ => 1,
    };
    let runtime = &spec.parser.runtime;
    quote! {
        #runtime::__private::Tables {
            states: #states,
            cells: #cells,
            moves: #moves,
            forks: #forks,
            flags: #flags,
            tokens: &[#(#tokens),*],
            insertable: #insertable,
            labels: &[#(#labels),*],
            error_token: #error_token,
            max_depth: #max_depth,
            lookahead: #lookahead,
        }
    }
}

fn is_insertable(token: &Token) -> bool {
    match &token.kind {
        TokenKind::End | TokenKind::Error | TokenKind::PrecedenceName => false,
        TokenKind::Text { .. } | TokenKind::Converted { .. } => true,
        TokenKind::Extern(token) => token.value.is_none() || token.placeholder.is_some(),
    }
}

fn labels(spec: &Spec, grammar: &Grammar, error_token: Option<usize>) -> Vec<TokenStream> {
    let mut analysis = None;
    let mut labels = Vec::new();
    for (index, rule) in spec.rules.iter().enumerate() {
        let Some(label) = &rule.label else { continue };
        let analysis = analysis.get_or_insert_with(|| Analysis::new(grammar));
        let first = analysis.first(RuleId::new(index)).iter().map(|token| token.index());
        let first =
            first.filter(|&token| Some(token) != error_token).map(Literal::usize_unsuffixed);
        labels.push(quote!((#label, &[#(#first),*])));
    }
    labels
}

fn option(value: Option<usize>) -> TokenStream {
    match value.map(|value| Literal::usize_unsuffixed(value).into_token_stream()) {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}
