//! The user's actions, each emitted once as a method of the parser, with its own tokens and spans.

use super::context::Context;
use crate::spelling::{name, name_after};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote_spanned;
use sentential_core::front::lower::{Action, ActionId};
use sentential_core::front::spec::{Input, SkipAction, Spec, TokenKind};
use sentential_core::grammar::TokenId;

pub fn arm_method(context: &Context<'_>, action: ActionId) -> Ident {
    name_after("__sentential_action", &context.lowered.actions[action.0].owner, action.0)
}

pub fn token_method(context: &Context<'_>, token: TokenId) -> Ident {
    context.name_of("__sentential_token", token)
}

/// What turns a token's payload into its value, if the user wrote that.
pub fn token_action(spec: &Spec, token: TokenId) -> Option<Action> {
    let (parameter, body, ty) = match (&spec.tokens.get(token.index())?.kind, &spec.input) {
        (TokenKind::Converted { ty, pattern, action }, _) => {
            let pattern = pattern.clone().unwrap_or_else(|| code!(_));
            let text = spec.text_type();
            ((pattern, code!(&'input #text)), action.clone(), ty)
        }
        (TokenKind::Extern(token), Input::Extern { token_type, .. }) => {
            let (ty, value) = token.value.as_ref()?;
            // A condition has been asked once, and may use bindings that the value does not.
            let (pattern, guard) =
                (&token.pattern, token.guard.iter().filter(|_| !token.is_conditional));
            let allow = token.is_conditional.then(|| code!(#[allow(unused_variables)]));
            let placeholder =
                token.placeholder.clone().unwrap_or_else(|| code!(::core::unreachable!()));
            let body = code!(match __token { #allow ::core::option::Option::Some(#pattern) #(if #guard)* => #value, _ => #placeholder });
            ((code!(__token), code!(::core::option::Option<#token_type>)), body, ty)
        }
        _ => return None,
    };
    Some(Action::new(spec, &spec.tokens[token.index()].name, vec![parameter], body, ty.clone()))
}

pub fn skip_method(index: usize) -> Ident {
    name("__sentential_skip_", index)
}

/// It takes the text and the span.
pub fn skip_action(spec: &Spec, skip: &SkipAction) -> Action {
    let (runtime, text) = (&spec.parser.runtime, spec.text_type());
    let span = skip.span_binding.as_ref().map(|name| code!(#name));
    let [text_pattern, span_pattern] =
        [skip.pattern.clone(), span].map(|it| it.unwrap_or_else(|| code!(_)));
    let parameters =
        vec![(text_pattern, code!(&'input #text)), (span_pattern, code!(#runtime::Span))];
    Action::new(spec, "skip", parameters, skip.action.clone(), code!(()))
}

/// `inline` is for direct code, which shares each action with the engine's loop.
pub fn methods(context: &Context<'_>, inline: bool) -> TokenStream {
    let mut methods = TokenStream::new();
    let hint = inline.then(|| code!(#[inline]));
    for (index, action) in context.lowered.actions.iter().enumerate() {
        methods.extend(method(
            context,
            &arm_method(context, ActionId(index)),
            action,
            hint.as_ref(),
        ));
    }
    for token in context.grammar.tokens() {
        let action = token_action(context.spec, token);
        methods.extend(
            action.map(|action| {
                method(context, &token_method(context, token), &action, hint.as_ref())
            }),
        );
    }
    for (index, skip) in context.spec.skip_actions().iter().enumerate() {
        methods.extend(method(
            context,
            &skip_method(index),
            &skip_action(context.spec, skip),
            None,
        ));
    }
    context.impl_parser(&methods)
}

fn method(
    context: &Context<'_>,
    method: &Ident,
    action: &Action,
    hint: Option<&TokenStream>,
) -> TokenStream {
    let Action { lints, parameters, repeats_a_name, body, ty, fallible, .. } = action;
    let (lifetime, error) = (&context.input_lifetime, &context.error_type);
    let receiver = Ident::new("self", receiver_span(body));
    // The user's patterns are no parameters, or lints would advise on a signature that is ours.
    let (patterns, types): (Vec<_>, Vec<_>) =
        parameters.iter().map(|(pattern, ty)| (pattern, context.nameable(ty))).unzip();
    let arguments: Vec<Ident> =
        (0..patterns.len()).map(|index| name("__argument", index)).collect();
    // A binding may be there only for the tree's views.
    let allow = context.spec.tree.as_ref().map(|_| code!(#[allow(unused_variables)]));
    // In one pattern, the compiler refuses a variable that is bound twice.
    let bindings = match repeats_a_name {
        true => code!(#allow let (#(#patterns,)*) = (#(#arguments,)*);),
        false => code!(#(#allow let #patterns = #arguments;)*),
    };
    // As a match arm the action may have braces around one expression without a warning.
    let span = body
        .clone()
        .into_iter()
        .last()
        .map_or_else(Span::mixed_site, |last| Span::mixed_site().located_at(last.span()));
    let arms = quote_spanned!(span=> { () => #body });
    let value = code!(match () #arms);
    // A type that the user did not write would be blamed at the whole macro call.
    let ty = if ty.to_string() == "()" { quote_spanned!(span=> ()) } else { context.nameable(ty) };
    let (ty, value) = if *fallible {
        // An action may do nothing but fail. The `allow` must not cover the user's own code.
        let wrap = code!(
            #[allow(unreachable_code)]
            ::core::result::Result::Ok(__value)
        );
        (code!(::core::result::Result<#ty, #error>), code!(let __value: #ty = #value; #wrap))
    } else {
        (ty, value)
    };
    code!(
        #hint #[allow(clippy::too_many_arguments)] #lints
        fn #method<#lifetime>(&mut #receiver #(, #arguments: #types)*) -> #ty {
            #bindings
            #value
        }
    )
}

/// A span at which `self` is the action's `self`, wherever a `macro_rules!` got the action from.
pub fn receiver_span(body: &TokenStream) -> Span {
    let mut pending = vec![body.clone()];
    // `format!("{self:?}")` names it inside a literal.
    let mut in_literal = None;
    while let Some(stream) = pending.pop() {
        for tree in stream {
            match tree {
                TokenTree::Ident(name) if name == "self" => return name.span(),
                TokenTree::Literal(text) if text.to_string().contains("{self") => {
                    in_literal = Some(text.span())
                }
                TokenTree::Group(group) => pending.push(group.stream()),
                _ => {}
            }
        }
    }
    in_literal.unwrap_or_else(Span::call_site)
}
