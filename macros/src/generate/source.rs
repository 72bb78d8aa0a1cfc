//! What an entry point takes as input, and how that becomes a source of tokens.

use super::context::{Context, replace_self};
use crate::lexer::LexerCode;
use crate::spelling::number;
use proc_macro2::TokenStream;
use sentential_core::front::spec::{Input, TokenKind};

/// The type of an entry point's `input`.
pub fn input_type(context: &Context<'_>) -> TokenStream {
    let support = &context.support;
    match &context.spec.input {
        Input::Text { .. } => code!(&'input ::core::primitive::str),
        Input::Extern { token_type, lex_error: None } => {
            code!(impl ::core::iter::IntoIterator<Item: #support::Spanned<#token_type>>)
        }
        Input::Extern { token_type, lex_error: Some(error) } => {
            code!(impl ::core::iter::IntoIterator<Item: #support::SpannedOr<#token_type, #error>>)
        }
    }
}

pub struct Source<'a> {
    /// `None` for `extern` tokens.
    pub lexer: Option<&'a LexerCode>,
    pub items: TokenStream,
    /// An expression for the source that reads `input`, and its type as that of a parameter.
    pub expression: TokenStream,
    pub ty: TokenStream,
    /// What the source gives for each token, and what a token's action gets of that `__payload`.
    pub payload_type: TokenStream,
    pub payload: TokenStream,
    /// Whether an invalid token has an error of the user's behind it.
    pub explains_errors: bool,
}

impl<'a> Source<'a> {
    pub fn text(context: &Context<'_>, lexer: &'a LexerCode) -> Self {
        let support = &context.support;
        Self {
            lexer: Some(lexer),
            items: lexer.items(),
            expression: lexer.source(&code!(input)),
            ty: lexer.source_type(),
            payload_type: code!(#support::Slice<'input>),
            payload: code!(__payload.text()),
            explains_errors: false,
        }
    }

    pub fn tokens(context: &Context<'_>, token_type: &TokenStream, explains_errors: bool) -> Self {
        let (support, lifetime) = (&context.support, &context.input_lifetime);
        let arms = context.spec.tokens.iter().enumerate().filter_map(|(kind, token)| {
            let TokenKind::Extern(token) = &token.kind else { return None };
            let (pattern, kind) = (&token.pattern, number(kind));
            let guard = token.guard.clone().unwrap_or_else(|| code!(true));
            // Both ways out are in the guard, so the arm never runs and moves nothing out of the
            // token. The user's guard still sees its bindings with the types that they have by
            // value.
            Some(code!('arm: { match *__token { #pattern if (if #guard { return #kind } else { break 'arm }) => {} _ => {} } }))
        });
        let items = context.impl_parser(&code! {
            #[inline]
            #[allow(unused_variables, unreachable_code, unreachable_patterns)]
            fn __sentential_kind<#lifetime>(__token: &#token_type) -> ::core::primitive::u16 {
                #(#arms)*
                #support::UNKNOWN
            }
        });
        let split = if explains_errors {
            code!(#support::SpannedOr::split)
        } else {
            code!(#support::Spanned::split)
        };
        let spanned = code!(::core::iter::Iterator::map(::core::iter::IntoIterator::into_iter(input), #split));
        let token_type = replace_self(token_type.clone(), &context.parser_type);
        let payload_type = code!(::core::option::Option<#token_type>);
        Self {
            lexer: None,
            items,
            expression: code!(#support::Tokens::new(#spanned, Self::__sentential_kind)),
            ty: code!(impl #support::Payloads<Payload = #payload_type>),
            payload_type,
            payload: code!(__payload),
            explains_errors,
        }
    }
}
