//! Rust types, and the generics of the parser struct.

use super::fragments::keep_grouping;
use super::nesting::is_shallow;
use super::{is_punct, parse_prefix};
use crate::diagnostic::Diagnostic;
use crate::front::syntax::cursor::Kind;
use crate::front::syntax::{Cursor, MAX_NESTING, Parsed};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parse;
use syn::visit_mut::{self, VisitMut};
use syn::{Generics, Lifetime, Type, WhereClause};

/// Stands for a type that has an error.
pub fn unknown_type() -> TokenStream {
    quote!(_)
}

pub fn rust_type(cursor: &mut Cursor) -> Parsed<TokenStream> {
    let start = cursor.position;
    let length = extent(cursor, |cursor, ahead| {
        let is_macro_call =
            ahead > 1 && cursor.is_punct(ahead - 1, '!') && cursor.word(ahead - 2).is_some();
        cursor.is_punct(ahead, '=') || cursor.is_group(ahead, Delimiter::Brace) && !is_macro_call
    })?;
    if length == 0 {
        return Err(cursor.expected("a type"));
    }
    let mut ty: Type = parse(cursor, length)?
        .ok_or_else(|| Diagnostic::error(cursor.site_from(start), "this is not a valid type"))?;
    NameElidedLifetimes.visit_type_mut(&mut ty);
    Ok(ty.into_token_stream())
}

pub fn generics(cursor: &mut Cursor) -> Parsed<Generics> {
    if !cursor.is_punct(0, '<') {
        return Ok(Generics::default());
    }
    let length = extent(cursor, |_, ahead| ahead > 0)?;
    parse_generics(cursor, length)
}

pub fn where_clause(cursor: &mut Cursor) -> Parsed<Option<WhereClause>> {
    if cursor.word(0) != Some("where") {
        return Ok(None);
    }
    let length = extent(cursor, |cursor, ahead| cursor.is_group(ahead, Delimiter::Brace))?;
    parse_generics(cursor, length).map(Some)
}

fn parse_generics<T: Parse>(cursor: &mut Cursor, length: usize) -> Parsed<T> {
    let start = cursor.position;
    parse(cursor, length)?
        .ok_or_else(|| Diagnostic::error(cursor.site_from(start), "these generics are not valid"))
}

/// The most tokens that can belong to the code: up to one outside all `<...>` at which it `ends`.
fn extent(cursor: &mut Cursor, ends: fn(&Cursor, usize) -> bool) -> Parsed<usize> {
    let (mut open, mut ahead) = (Vec::new(), 0);
    loop {
        match cursor.kind(ahead) {
            _ if open.is_empty() && ends(cursor, ahead) => break,
            Kind::End | Kind::Punct(';') => break,
            Kind::Punct('=') if cursor.is_punct(ahead + 1, '>') => break,
            Kind::Word(word)
                if word == "rule" && cursor.word(ahead + 1).is_some_and(|next| next != "as") =>
            {
                break;
            }
            Kind::Punct('-') if cursor.is_punct(ahead + 1, '>') => ahead += 1,
            Kind::Punct('<') => open.push(ahead),
            Kind::Punct('>') => _ = open.pop(),
            _ => {}
        }
        ahead += 1;
    }
    let Some(first) = open.first() else { return Ok(ahead) };
    cursor.position += first;
    Err(Diagnostic::error(cursor.next_site(), "this `<` is never closed"))
}

/// Takes what syn reads of the next `length` tokens, or all of them if they are not valid.
fn parse<T: Parse>(cursor: &mut Cursor, length: usize) -> Parsed<Option<T>> {
    let start = cursor.position;
    let trees = cursor.as_written(start..start + length);
    cursor.position += length;
    if !is_shallow(&trees) {
        let message = format!("this type is nested more than {MAX_NESTING} deep");
        let error = Diagnostic::error(cursor.site_from(start), message);
        return Err(error.help("name a part of it with an alias"));
    }
    let (value, taken) = parse_prefix(&keep_all_grouping(trees), T::parse);
    if value.is_some() {
        cursor.position = start + taken;
    }
    Ok(value)
}

/// syn takes apart every group of a type but the arguments of a macro.
fn keep_all_grouping(trees: Vec<TokenTree>) -> Vec<TokenTree> {
    let mut trees = keep_grouping(trees);
    for index in 0..trees.len() {
        if let TokenTree::Group(group) = &trees[index]
            && !is_punct(trees[..index].last(), "!")
        {
            let inner = keep_all_grouping(group.stream().into_iter().collect());
            let mut new = Group::new(group.delimiter(), inner.into_iter().collect());
            new.set_span(group.span());
            trees[index] = new.into();
        }
    }
    trees
}

/// Makes `&T` and `'_` borrow from `'input`. The type is copied into fields and signatures, where
/// an elided lifetime would be an error or would borrow from the parser.
struct NameElidedLifetimes;

impl VisitMut for NameElidedLifetimes {
    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        reference.lifetime.get_or_insert_with(|| Lifetime::new("'_", reference.and_token.span));
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            lifetime.ident = Ident::new("input", lifetime.ident.span());
        }
    }

    // Signatures and expressions have elision of their own.
    fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}

    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        _: &mut syn::ParenthesizedGenericArguments,
    ) {
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}
