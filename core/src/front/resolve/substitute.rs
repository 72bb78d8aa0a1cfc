//! Puts the types of a template's arguments in place of its parameters.

use crate::front::syntax::{MAX_NESTING, keep_grouping};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote_spanned;

/// A parameter's name, and its argument's type.
pub type Substitution<'a> = (&'a str, &'a TokenStream);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Code {
    Type,
    Action,
}

pub fn substitute(tokens: &TokenStream, substitutions: &[Substitution], code: Code) -> TokenStream {
    if substitutions.is_empty() {
        return tokens.clone();
    }
    replace(tokens.clone(), substitutions, code, 0).unwrap_or_else(|| tokens.clone())
}

/// `None` if nothing changes, so that untouched groups keep their spans and their fragments.
fn replace(
    tokens: TokenStream,
    substitutions: &[Substitution],
    code: Code,
    depth: usize,
) -> Option<TokenStream> {
    let trees = keep_grouping(tokens.into_iter().collect());
    let mut result = Vec::new();
    let mut changed = false;
    for (index, tree) in trees.iter().enumerate() {
        let (before, after) = (&trees[..index], &trees[index + 1..]);
        let replacement = match tree {
            TokenTree::Group(group) if depth < MAX_NESTING => {
                replace(group.stream(), substitutions, code, depth + 1).map(|stream| {
                    let mut new = Group::new(group.delimiter(), stream);
                    new.set_span(group.span());
                    TokenStream::from(TokenTree::Group(new))
                })
            }
            TokenTree::Ident(ident) => {
                let word = ident.to_string();
                let word = word.strip_prefix("r#").unwrap_or(&word);
                let found = substitutions.iter().find(|(name, _)| *name == word);
                found.filter(|_| is_type(word, before, after, code)).map(|&(_, ty)| {
                    if starts_with(after, "::") {
                        quote_spanned!(ident.span()=> <#ty>)
                    } else {
                        TokenTree::Group(Group::new(Delimiter::None, ty.clone())).into()
                    }
                })
            }
            _ => None,
        };
        changed |= replacement.is_some();
        match replacement {
            Some(replacement) => result.extend(replacement),
            None => result.push(tree.clone()),
        }
    }
    changed.then(|| result.into_iter().collect())
}

/// Whether a word with a parameter's name stands for a type, going by its neighbours.
fn is_type(word: &str, before: &[TokenTree], after: &[TokenTree], code: Code) -> bool {
    let is_member = ["::", ".", "'"].iter().any(|prefix| ends_with(before, prefix));
    let is_field = starts_with(after, ":") && !starts_with(after, "::");
    let is_macro = starts_with(after, "!") && !starts_with(after, "!=");
    if is_member || is_field || is_macro {
        return false;
    }
    // In an action, a word in lower case is more likely a variable.
    code == Code::Type
        || word.starts_with(char::is_uppercase)
        || starts_with(after, "::")
        || ends_with(before, "->")
        || matches!(before.last(), Some(TokenTree::Ident(word)) if word == "as")
        || (ends_with(before, "<") && (starts_with(after, ">") || starts_with(after, ",")))
        || (ends_with(before, ",") && starts_with(after, ">"))
        || (ends_with(before, ":") && starts_with(after, "=") && !starts_with(after, "=="))
}

fn starts_with(trees: &[TokenTree], puncts: &str) -> bool {
    let matches = |(tree, expected): (&TokenTree, char)| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == expected);
    trees.len() >= puncts.len() && trees.iter().zip(puncts.chars()).all(matches)
}

fn ends_with(trees: &[TokenTree], puncts: &str) -> bool {
    starts_with(&trees[trees.len().saturating_sub(puncts.len())..], puncts)
}

/// Whether there are at most `limit` tokens, in groups nested no deeper than a pass can follow.
pub fn fits(tokens: &TokenStream, limit: usize) -> bool {
    let mut count = 0;
    let mut streams = vec![tokens.clone().into_iter()];
    while let Some(stream) = streams.last_mut() {
        match stream.next() {
            Some(TokenTree::Group(group)) => streams.push(group.stream().into_iter()),
            Some(_) => {}
            None => _ = streams.pop(),
        }
        count += 1;
        if count > limit || streams.len() > 4 * MAX_NESTING {
            return false;
        }
    }
    true
}
