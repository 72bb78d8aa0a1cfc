//! The Rust code in a grammar. syn says where each piece ends and what it holds.

mod expression;
mod fragments;
mod nesting;
mod pattern;
mod types;

pub use expression::{action, expression, pattern};
pub use fragments::keep_grouping;
pub use nesting::is_shallow;
pub use pattern::{binding_pattern, is_keyword};
pub use types::{generics, rust_type, unknown_type, where_clause};

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

type Read<T> = fn(ParseStream) -> syn::Result<T>;

/// What `read` makes of the start of `trees`, and how many of them it took, also if it failed.
fn parse_prefix<T>(trees: &[TokenTree], read: Read<T>) -> (Option<T>, usize) {
    let (mut value, mut left) = (None, trees.len());
    let parser = |input: ParseStream| {
        value = read(input).ok();
        left = input.parse::<TokenStream>()?.into_iter().count();
        Ok(())
    };
    // syn reports what is left over inside a group only here.
    let is_sound = parser.parse2(trees.iter().cloned().collect()).is_ok();
    (value.filter(|_| is_sound), trees.len().saturating_sub(left))
}

/// Whether the code mentions the value `self`, and not just the module.
pub fn uses_self(code: &TokenStream) -> bool {
    let mut pending = vec![code.clone()];
    while let Some(stream) = pending.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            match tree {
                TokenTree::Ident(word)
                    if word == "self" && !is_punct(trees.get(index + 1), ":") =>
                {
                    return true;
                }
                TokenTree::Group(group) => pending.push(group.stream()),
                _ => {}
            }
        }
    }
    false
}

fn is_punct(tree: Option<&TokenTree>, among: &str) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if among.contains(punct.as_char()))
}
