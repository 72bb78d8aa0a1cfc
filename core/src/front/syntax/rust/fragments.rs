//! Keeps the meaning of `macro_rules!` fragments.
//!
//! The compiler ignores the invisible brackets around a fragment once a procedural macro has taken
//! apart the tokens around it, so `$e * 2` with `1 + 1` would be 3. Where that matters they are
//! made visible. Fragments inside a group that is passed on whole need nothing.

use super::expression::{is_block, outline};
use super::is_punct;
use super::nesting::is_shallow;
use crate::front::syntax::MAX_NESTING;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::Parser;
use syn::{Expr, ExprUnary, Pat, PathArguments, Type, UnOp};

/// One level of tokens, each fragment among them in the brackets that it needs there.
pub fn keep_grouping(trees: Vec<TokenTree>) -> Vec<TokenTree> {
    regroup(trees, 0)
}

fn regroup(mut trees: Vec<TokenTree>, depth: usize) -> Vec<TokenTree> {
    for index in 0..trees.len() {
        let TokenTree::Group(group) = &trees[index] else { continue };
        if group.delimiter() != Delimiter::None || depth == MAX_NESTING {
            continue;
        }
        let inner = regroup(group.stream().into_iter().collect(), depth + 1);
        let (before, after) = (trees[..index].last(), &trees[index + 1..]);
        let delimiter = brackets(&inner, before, after);
        let is_called = matches!(after.first(), Some(TokenTree::Group(_)));
        let path = is_called.then(|| with_turbofish(&inner)).flatten();
        let mut new = Group::new(delimiter, path.unwrap_or_else(|| inner.into_iter().collect()));
        // The macro's own brackets draw no lint.
        new.set_span(match delimiter {
            Delimiter::None => group.span(),
            _ => Span::mixed_site().located_at(group.span()),
        });
        trees[index] = new.into();
    }
    trees
}

fn brackets(fragment: &[TokenTree], before: Option<&TokenTree>, after: &[TokenTree]) -> Delimiter {
    let next = after.first();
    let parenthesis_if = |needed| if needed { Delimiter::Parenthesis } else { Delimiter::None };
    let is_separator = |tree: Option<&TokenTree>| tree.is_none() || is_punct(tree, ",;");
    if is_separator(before) && is_separator(next)
        || is_punct(fragment.first(), "'") && fragment.len() == 2
    {
        return Delimiter::None;
    }
    let outline = outline(fragment);
    if is_punct(next, "<") || !is_shallow(&outline) {
        return Delimiter::Parenthesis;
    }
    let tokens: TokenStream = outline.into_iter().collect();
    if let Ok(Type::TraitObject(_) | Type::ImplTrait(_) | Type::FnPtr(_)) =
        syn::parse2(tokens.clone())
    {
        return Delimiter::Parenthesis;
    }
    let is_postfixed = is_punct(next, ".?") && !is_punct(after.get(1), ".");
    parenthesis_if(match syn::parse2(tokens.clone()) {
        // A const argument and the end of a range pattern take no brackets.
        Ok(Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }))
            if matches!(*expr, Expr::Lit(_)) =>
        {
            is_postfixed
        }
        Ok(Expr::Lit(_) | Expr::Path(_) | Expr::Call(_) | Expr::Macro(_) | Expr::Let(_)) => false,
        Ok(Expr::Paren(_) | Expr::Tuple(_) | Expr::Array(_)) => false,
        Ok(expression) => !is_block(&expression),
        Err(_) => {
            syn::parse2::<Type>(tokens.clone()).is_err()
                && Pat::parse_multi_with_leading_vert.parse2(tokens).is_ok()
        }
    })
}

/// A path with generic arguments, as an expression must spell it.
fn with_turbofish(fragment: &[TokenTree]) -> Option<TokenStream> {
    if !is_punct(fragment.last(), ">") || !is_shallow(fragment) {
        return None;
    }
    let mut path: syn::Path = syn::parse2(fragment.iter().cloned().collect()).ok()?;
    for segment in &mut path.segments {
        if let PathArguments::AngleBracketed(arguments) = &mut segment.arguments {
            arguments.colon2_token.get_or_insert_default();
        }
    }
    Some(path.into_token_stream())
}
