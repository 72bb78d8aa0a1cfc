//! Keeps the meaning of `macro_rules!` fragments in actions.
//!
//! The compiler ignores the invisible brackets around a fragment once they have passed through a
//! procedural macro, so `$e * 2` with `1 + 1` would be 3. Where that matters they are made visible.

use super::MAX_NESTING;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

pub fn keep_grouping(tokens: TokenStream) -> TokenStream {
    rewrite(tokens.clone(), 0).unwrap_or(tokens)
}

/// `None` if nothing changes.
fn rewrite(tokens: TokenStream, depth: usize) -> Option<TokenStream> {
    let mut trees: Vec<TokenTree> = tokens.into_iter().collect();
    let mut changed = false;
    for index in 0..trees.len() {
        let TokenTree::Group(group) = &trees[index] else { continue };
        let inner = if depth < MAX_NESTING { rewrite(group.stream(), depth + 1) } else { None };
        let (mut delimiter, mut span) = (group.delimiter(), group.span());
        if delimiter == Delimiter::None
            && is_operand(&trees[..index], trees.get(index + 1))
            && has_operator(group.stream())
        {
            // The macro's own brackets draw no lint.
            (delimiter, span) = (Delimiter::Parenthesis, Span::mixed_site().located_at(span));
        } else if inner.is_none() {
            continue;
        }
        let mut new = Group::new(delimiter, inner.unwrap_or_else(|| group.stream()));
        new.set_span(span);
        trees[index] = new.into();
        changed = true;
    }
    changed.then(|| trees.into_iter().collect())
}

fn is_operator(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Punct(punct) => "+-*/%^&|!=<>.?@".contains(punct.as_char()),
        TokenTree::Ident(word) => word == "as",
        _ => false,
    }
}

/// Whether an operator or a call touches what lies between `before` and `after`.
fn is_operand(before: &[TokenTree], after: Option<&TokenTree>) -> bool {
    let follows_operator = match before {
        [.., operator, TokenTree::Ident(word)] if word == "mut" => is_operator(operator),
        _ => before.last().is_some_and(is_operator),
    };
    let is_called = matches!(after, Some(TokenTree::Group(group))
        if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::Bracket));
    follows_operator || is_called || after.is_some_and(is_operator)
}

/// Whether a fragment is an operation. Generic paths, statements and items only look like one.
fn has_operator(fragment: TokenStream) -> bool {
    let trees: Vec<TokenTree> = fragment.into_iter().collect();
    let is_statement = matches!(trees.first(), Some(TokenTree::Ident(word))
        if ["let", "fn", "pub", "impl", "struct", "enum"].iter().any(|keyword| word == keyword));
    let is_no_expression = matches!(trees.last(), Some(TokenTree::Punct(punct))
        if matches!(punct.as_char(), '>' | ';'));
    !is_statement && !is_no_expression && trees.iter().any(is_operator)
}
