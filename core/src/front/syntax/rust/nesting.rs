//! Keeps code from syn on which it could overflow the stack.

use crate::front::syntax::MAX_NESTING;
use proc_macro2::TokenTree;

/// Keywords that put one expression inside another without any bracket or operator.
const NESTING_WORDS: [&str; 10] =
    ["as", "become", "break", "for", "if", "let", "match", "return", "while", "yield"];

/// Whether the syntax tree of `trees` is surely no deeper than [`MAX_NESTING`].
pub fn is_shallow(trees: &[TokenTree]) -> bool {
    is_shallow_from(trees, 0)
}

fn is_shallow_from(trees: &[TokenTree], outer: usize) -> bool {
    let mut depth = outer;
    let mut open_angles = Vec::new();
    // Past a `|`, a comma may part a closure's parameters, and so ends nothing.
    let (mut previous, mut has_bar) = (' ', false);
    for tree in trees {
        match tree {
            TokenTree::Group(group) => {
                let inner: Vec<TokenTree> = group.stream().into_iter().collect();
                if depth >= MAX_NESTING || !is_shallow_from(&inner, depth + 1) {
                    return false;
                }
                depth += usize::from(previous != '#');
            }
            TokenTree::Punct(punct) => match punct.as_char() {
                '<' => {
                    open_angles.push(depth);
                    depth += 1;
                }
                '>' if previous != '-' => depth = open_angles.pop().unwrap_or(depth + 1),
                ',' if !has_bar => depth = open_angles.last().map_or(outer, |depth| depth + 1),
                ';' => depth = outer,
                ',' | ':' | '\'' | '>' | '#' => {}
                operator => (depth, has_bar) = (depth + 1, has_bar || operator == '|'),
            },
            TokenTree::Ident(word) => {
                depth += usize::from(NESTING_WORDS.iter().any(|it| word == it))
            }
            TokenTree::Literal(_) => {}
        }
        previous = if let TokenTree::Punct(punct) = tree { punct.as_char() } else { ' ' };
        if depth > MAX_NESTING {
            return false;
        }
    }
    true
}
