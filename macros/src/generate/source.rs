//! What an entry point takes as input, and how that becomes a source of tokens.

use super::conditions;
use super::context::{Context, replace_self};
use crate::lexer::LexerCode;
use crate::spelling::number;
use proc_macro2::TokenStream;
use sentential_core::front::spec::Input;

/// The type of an entry point's `input`.
pub fn input_type(context: &Context<'_>) -> TokenStream {
    let support = &context.support;
    match &context.spec.input {
        Input::Text { .. } => {
            let text = context.spec.text_type();
            code!(&'input #text)
        }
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
    /// What `__sentential_answer` gets of it.
    pub subject: TokenStream,
    /// A function from a kind to the payload of a token that recovery supplies.
    pub placeholder: TokenStream,
    /// Whether an invalid token has an error of the user's behind it.
    pub explains_errors: bool,
}

impl<'a> Source<'a> {
    pub fn text(context: &Context<'_>, lexer: &'a LexerCode) -> Self {
        let support = &context.support;
        let (items, answer) = (lexer.items(), conditions::of_text(context, lexer));
        Self {
            lexer: Some(lexer),
            items: code!(#items #answer),
            expression: lexer.source(&code!(input)),
            ty: lexer.source_type(),
            payload_type: code!(#support::Slice<'input, __SententialText>),
            payload: code!(__payload.text()),
            subject: code!(__payload.text()),
            placeholder: code!(|__kind| #support::Slice::placeholder(&__SENTENTIAL_LEXICON, __kind)),
            explains_errors: false,
        }
    }

    pub fn tokens(context: &Context<'_>, token_type: &TokenStream, explains_errors: bool) -> Self {
        let (support, items) = (&context.support, conditions::of_extern(context, token_type));
        let count = number(context.spec.tokens.len());
        let conditions = context
            .spec
            .has_conditions()
            .then(|| code!(.with_conditions(#count, Self::__sentential_candidates)));
        let columns = (!context.spec.columns.is_plain())
            .then(|| code!(.with_columns(__SENTENTIAL_TABLES.columns)));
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
            expression: code!(#support::Tokens::new(#spanned, Self::__sentential_kind) #conditions #columns),
            ty: code!(impl #support::ExternFeed<Payload = #payload_type>),
            payload_type,
            payload: code!(__payload),
            subject: code!(__payload.as_ref()),
            placeholder: code!(|_| ::core::option::Option::None),
            explains_errors,
        }
    }
}
