//! Finds where a Rust type ends, and checks it.

use super::cursor::Kind;
use super::{Cursor, MAX_NESTING, Parsed};
use crate::diagnostic::Diagnostic;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote_spanned;

const FUNCTION_TRAITS: [&str; 3] = ["Fn", "FnMut", "FnOnce"];

/// Steps over `<...>`, unless it is never closed.
pub fn skip_angles(cursor: &mut Cursor) -> bool {
    if cursor.position < cursor.unclosed_until {
        return false;
    }
    let (mut depth, mut ahead) = (0, 0);
    loop {
        match cursor.kind(ahead) {
            Kind::Punct('-') if cursor.is_punct(ahead + 1, '>') => ahead += 1,
            Kind::Punct('=') if cursor.is_punct(ahead + 1, '>') => break,
            Kind::Punct('<') => depth += 1,
            Kind::Punct('>') if depth > 1 => depth -= 1,
            Kind::Punct('>') => {
                cursor.position += ahead + 1;
                return true;
            }
            Kind::Punct(';') | Kind::End => break,
            Kind::Word(word) if word == "rule" && cursor.word(ahead + 1).is_some() => break,
            _ => {}
        }
        ahead += 1;
    }
    cursor.unclosed_until = cursor.position + ahead;
    false
}

/// Steps over what looks like a type. After `as` there are no `+` bounds.
pub fn skip_type(cursor: &mut Cursor, allows_bounds: bool) {
    let mut complete = false;
    loop {
        let mut length = 1;
        complete = match cursor.kind(0) {
            Kind::Punct('<') if !cursor.is_punct(1, '=') => {
                if !skip_angles(cursor) {
                    return;
                }
                length = 0;
                true
            }
            Kind::Punct(':' | '-')
                if cursor.is_pair(0, ':', ':') || cursor.is_pair(0, '-', '>') =>
            {
                length = 2;
                false
            }
            Kind::Punct('\'') if cursor.word(1).is_some() => {
                length = 2;
                false
            }
            Kind::Punct('!') if matches!(cursor.kind(1), Kind::Group(_)) && complete => {
                length = 2;
                true
            }
            Kind::Punct('+') if allows_bounds => false,
            Kind::Punct('&' | '*' | '?' | '!') | Kind::Literal if !complete => false,
            Kind::Word(word) if word == "for" && cursor.is_punct(1, '<') => {
                cursor.position += 1;
                skip_angles(cursor);
                length = 0;
                false
            }
            Kind::Word(word) if !complete => {
                !matches!(&**word, "dyn" | "impl" | "mut" | "const" | "unsafe" | "extern")
            }
            Kind::Group(Delimiter::Parenthesis) => true,
            Kind::Group(Delimiter::Bracket | Delimiter::None) if !complete => true,
            _ => return,
        };
        cursor.position += length;
    }
}

pub fn rust_type(cursor: &mut Cursor) -> Parsed<TokenStream> {
    let start = cursor.position;
    skip_type(cursor, true);
    if cursor.is_punct(0, '<') {
        return Err(Diagnostic::error(cursor.next_site(), "this `<` is never closed"));
    }
    if cursor.position == start {
        return Err(cursor.expected("a type"));
    }
    let tokens = cursor.since(start);
    check_nesting(cursor, start)?;
    match syn::parse2::<syn::Type>(tokens.clone()) {
        // An array's length may be any expression, of which syn's lean build knows only some.
        Err(error) if !error.to_string().contains("unsupported expression") => {
            Err(Diagnostic::error(cursor.site_from(start), "this is not a valid type"))
        }
        _ => Ok(name_elided_lifetimes(tokens)),
    }
}

/// Makes `&T` and `'_` borrow from `'input`. The type is copied into fields and signatures, where
/// an elided lifetime would be an error or would borrow from the parser.
fn name_elided_lifetimes(ty: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = ty.into_iter().collect();
    let is_punct = |index: usize, wanted: char| matches!(trees.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == wanted);
    let mut named = TokenStream::new();
    // A function type has its own elision, up to its end. This is the depth of `<` at which it began.
    let (mut depth, mut function) = (0, None);
    for (index, tree) in trees.iter().enumerate() {
        let before = index.wrapping_sub(1);
        match tree {
            // What follows is an array's length.
            _ if is_punct(index, ';') => function = Some(-1),
            _ if is_punct(index, '<') => depth += 1,
            _ if is_punct(index, ',') || is_punct(index, '>') && !is_punct(before, '-') => {
                function = function.filter(|&start| start != depth);
                depth -= i32::from(is_punct(index, '>'));
            }
            _ if function.is_some() => {}
            TokenTree::Ident(word) if word == "fn" || FUNCTION_TRAITS.iter().any(|f| word == f) => {
                function = Some(depth);
            }
            TokenTree::Ident(word) if word == "_" && is_punct(before, '\'') => {
                named.extend(quote_spanned!(word.span()=> input));
                continue;
            }
            _ if is_punct(index, '&') && !is_punct(index + 1, '\'') => {
                named.extend(quote_spanned!(tree.span()=> &'input));
                continue;
            }
            TokenTree::Group(group)
                if group.delimiter() != Delimiter::Brace && !is_punct(before, '!') =>
            {
                let mut copy = Group::new(group.delimiter(), name_elided_lifetimes(group.stream()));
                copy.set_span(group.span());
                named.extend([TokenTree::Group(copy)]);
                continue;
            }
            _ => {}
        }
        named.extend([tree.clone()]);
    }
    named
}

/// Refuses the tokens since `start` if syn could overflow the stack on them.
pub fn check_nesting(cursor: &mut Cursor, start: usize) -> Parsed<()> {
    if is_shallow(cursor.since(start), 0) {
        return Ok(());
    }
    let message = format!("this type is nested more than {MAX_NESTING} deep");
    Err(Diagnostic::error(cursor.site_from(start), message).help("name a part of it with an alias"))
}

fn is_shallow(tokens: TokenStream, outer: usize) -> bool {
    let mut depth = outer;
    let mut open_angles = Vec::new();
    let mut after_minus = false;
    for tree in tokens {
        match &tree {
            TokenTree::Group(group)
                if depth < MAX_NESTING && is_shallow(group.stream(), depth + 1) => {}
            TokenTree::Group(_) => return false,
            TokenTree::Punct(punct) => match punct.as_char() {
                '<' => {
                    open_angles.push(depth);
                    depth += 1;
                }
                '>' if !after_minus => depth = open_angles.pop().unwrap_or(depth),
                ',' => depth = open_angles.last().map_or(outer, |depth| depth + 1),
                '&' | '*' | '-' | '!' | '=' | '|' | '.' => depth += 1,
                _ => {}
            },
            _ => {}
        }
        after_minus = matches!(&tree, TokenTree::Punct(punct) if punct.as_char() == '-');
        if depth > MAX_NESTING {
            return false;
        }
    }
    true
}
