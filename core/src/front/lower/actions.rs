//! The user's code, as one function to be for each arm that has an action.

use crate::front::spec::{Arm, Spec};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};

#[derive(Clone, Debug)]
pub struct Action {
    /// Its rule or token.
    pub owner: String,
    pub lints: TokenStream,
    /// Patterns and types: the arm's span, then each part's value and span, where they are bound.
    pub parameters: Vec<(TokenStream, TokenStream)>,
    pub repeats_a_name: bool,
    pub body: TokenStream,
    pub ty: TokenStream,
    /// Whether the body may return an error. Only then is its arm's span tracked.
    pub fallible: bool,
}

impl Action {
    /// `None` if the arm has no action, or binds a symbol whose type is unknown.
    pub(super) fn of_arm(spec: &Spec, rule: &str, arm: &Arm, ty: TokenStream) -> Option<Self> {
        let body = arm.action.clone()?;
        let runtime = &spec.parser.runtime;
        let span = |name: &proc_macro2::Ident| (name.to_token_stream(), quote!(#runtime::Span));
        let mut parameters: Vec<_> = arm.span_binding.iter().map(span).collect();
        for part in &arm.parts {
            if let Some(pattern) = &part.pattern {
                parameters.push((pattern.clone(), spec.term_type(&part.term)?));
            }
            let variables = spec.variables(&part.term)?;
            parameters.extend(variables.iter().map(|it| (it.pattern.clone(), it.ty())));
            parameters.extend(part.span_binding.iter().map(span));
        }
        Some(Self {
            lints: arm.lints.clone(),
            repeats_a_name: arm.repeats_a_name,
            ..Self::new(spec, rule, parameters, body, ty)
        })
    }

    pub fn new(
        spec: &Spec,
        owner: &str,
        parameters: Vec<(TokenStream, TokenStream)>,
        body: TokenStream,
        ty: TokenStream,
    ) -> Self {
        let fallible = may_fail(&body, spec.error_type.is_some());
        Self {
            owner: owner.to_owned(),
            lints: TokenStream::new(),
            parameters,
            repeats_a_name: false,
            body,
            ty,
            fallible,
        }
    }
}

/// Macros that are known not to return from the function around them.
const PLAIN_MACROS: &[&str] = &[
    "assert",
    "assert_eq",
    "assert_ne",
    "concat",
    "dbg",
    "debug_assert",
    "eprintln",
    "format",
    "matches",
    "panic",
    "print",
    "println",
    "stringify",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// Whether `body` holds `?`, `return`, or a macro that could hide them, such as `bail!`.
fn may_fail(body: &TokenStream, has_error_type: bool) -> bool {
    let mut pending = vec![body.clone()];
    while let Some(stream) = pending.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        for index in 0..trees.len() {
            match &trees[index..] {
                [TokenTree::Punct(punct), ..] if punct.as_char() == '?' => return true,
                [TokenTree::Ident(name), ..] if name == "return" => return true,
                [TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(group), ..]
                    if has_error_type
                        && bang.as_char() == '!'
                        && group.delimiter() != Delimiter::None
                        && !PLAIN_MACROS.iter().any(|plain| name == plain) =>
                {
                    return true;
                }
                [TokenTree::Group(group), ..] => pending.push(group.stream()),
                _ => {}
            }
        }
    }
    false
}
