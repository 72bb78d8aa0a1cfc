//! What kind a token is, where the user's code says so: guards, the arms of an `extern` block,
//! and the conditions on the parser's state.
//!
//! Each parser that has conditions gets `__sentential_answer`, from an undecided kind and the token's
//! text or the user's token to its real kind.

use super::actions::receiver_span;
use super::context::{Context, replace_self};
use crate::lexer::LexerCode;
use crate::spelling::number;
use proc_macro2::{Ident, TokenStream};
use sentential_core::front::spec::{Condition, ExternToken, Input, TokenKind};
use sentential_core::grammar::TokenId;

/// Each condition has a method of its own, so that `self` is the one that it was written with.
fn method(
    context: &Context<'_>,
    token: TokenId,
    code: &TokenStream,
    subject: &TokenStream,
    body: &TokenStream,
) -> TokenStream {
    let (name, lifetime) = (method_name(context, token), &context.input_lifetime);
    let receiver = Ident::new("self", receiver_span(code));
    code!(#[inline] fn #name<#lifetime>(&#receiver, __token: #subject) -> ::core::primitive::bool { #body })
}

fn method_name(context: &Context<'_>, token: TokenId) -> Ident {
    context.name_of("__sentential_condition", token)
}

/// A statement that gives `token` if its condition holds.
fn ask(context: &Context<'_>, token: TokenId) -> TokenStream {
    let (name, kind) = (method_name(context, token), number(token.index()));
    code!(if self.#name(__token) { return #kind; })
}

/// The guards, `then` functions and conditions of the built-in lexer. They are written out even if
/// the grammar has errors, so that what they use does not look unused.
pub fn lexer_code(context: &Context<'_>) -> Option<TokenStream> {
    let Input::Text { code, .. } = &context.spec.input else { return None };
    let (support, text, name) =
        (&context.support, context.spec.text_type(), &context.spec.parser.name);
    let outside_impl = |path: &TokenStream| replace_self(path.clone(), &code!(#name));
    let (scanners, guards) =
        (code.scanners.iter().map(outside_impl), code.guards.iter().map(outside_impl));
    let methods = code.conditions.iter().map(|Condition { token, pattern, condition }| {
        let pattern = pattern.iter();
        let body = code!(#(let #pattern = __token;)* match () { () => #condition });
        method(context, *token, condition, &code!(&'input #text), &body)
    });
    let methods = (!code.conditions.is_empty()).then(|| context.impl_parser(&methods.collect()));
    Some(code! {
        type __SententialText = #text;

        static __SENTENTIAL_FUNCTIONS: #support::Functions<__SententialText> = #support::Functions {
            scanners: &[#(#scanners),*],
            guards: &[#(#guards),*],
        };

        #methods
    })
}

pub fn of_text(context: &Context<'_>, lexer: &LexerCode) -> TokenStream {
    if lexer.families.is_empty() {
        return TokenStream::new();
    }
    let (subject, lifetime) = (code!(&'input __SententialText), &context.input_lifetime);
    let arms = lexer.families.iter().filter_map(|(kind, tokens)| {
        let tokens = Vec::from_iter(tokens.iter().map(|&it| context.grammar.columns().base(it)));
        let (base, others) = tokens.split_last()?;
        let (kind, base) = (number(kind.index()), number(base.index()));
        let questions = others.iter().map(|&token| ask(context, token));
        Some(code!(#kind => { #(#questions)* #base }))
    });
    context.impl_parser(&code! {
        #[inline]
        fn __sentential_answer<#lifetime>(&self, __kind: ::core::primitive::u16, __token: #subject) -> ::core::primitive::u16 {
            match __kind { #(#arms)* _ => __kind }
        }
    })
}

/// A statement that runs `then` if the token fits the arm's pattern and `guard`.
fn if_matches(token: &ExternToken, guard: Option<&TokenStream>, then: &TokenStream) -> TokenStream {
    let (pattern, guard) = (&token.pattern, guard.cloned().unwrap_or_else(|| code!(true)));
    // Both ways out are in the guard, so the arm never runs and moves nothing out of the token. The
    // user's guard still sees its bindings with the types that they have by value.
    code!('arm: { match *__token { #pattern if ({ if #guard { #then } break 'arm }) => {} _ => {} } })
}

/// `__sentential_kind`, and if any arm has a condition, `__sentential_candidates` and the answer.
pub fn of_extern(context: &Context<'_>, token_type: &TokenStream) -> TokenStream {
    let (support, lifetime, u16) =
        (&context.support, &context.input_lifetime, code!(::core::primitive::u16));
    let (subject, allow) = (
        code!(&#token_type),
        code!(#[allow(unused_variables, unreachable_code, unreachable_patterns)]),
    );
    let [mut kinds, mut candidates, mut answers, mut methods] = <[TokenStream; 4]>::default();
    let has_conditions = context.spec.has_conditions();
    for (index, token) in context.spec.tokens.iter().enumerate() {
        let TokenKind::Extern(token) = &token.kind else { continue };
        let (id, kind, guard) = (TokenId::new(index), number(index), token.guard.as_ref());
        if let Some(condition) = guard.filter(|_| token.is_conditional) {
            kinds.extend(if_matches(token, None, &code!(return #support::Kind::CONDITIONAL;)));
            candidates.extend(if_matches(
                token,
                None,
                &code!(__kinds.push(#support::Kind(#kind));),
            ));
            answers.extend(ask(context, id));
            let test = if_matches(token, guard, &code!(return true;));
            methods.extend([
                allow.clone(),
                method(context, id, condition, &subject, &code!(#test false)),
            ]);
        } else {
            kinds.extend(if_matches(token, guard, &code!(return #support::Kind(#kind);)));
            if has_conditions {
                candidates.extend(if_matches(
                    token,
                    guard,
                    &code!(return __kinds.push(#support::Kind(#kind));),
                ));
                answers.extend(if_matches(token, guard, &code!(return #kind;)));
            }
        }
    }
    let conditions = has_conditions.then(|| code! {
        #methods

        #allow
        fn __sentential_candidates<#lifetime>(__token: #subject, __kinds: &mut #support::Vec<#support::Kind>) {
            #candidates
            __kinds.push(#support::Kind::UNKNOWN);
        }

        #allow
        fn __sentential_answer<#lifetime>(&self, __kind: #u16, __token: ::core::option::Option<#subject>) -> #u16 {
            let ::core::option::Option::Some(__token) = __token else { return __kind };
            #answers
            #support::Kind::UNKNOWN.0
        }
    });
    context.impl_parser(&code! {
        #[inline]
        #allow
        fn __sentential_kind<#lifetime>(__token: #subject) -> #support::Kind {
            #kinds
            #support::Kind::UNKNOWN
        }

        #conditions
    })
}
