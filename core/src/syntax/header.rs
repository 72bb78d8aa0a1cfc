//! The parser struct. Only its generics are parsed; the fields are left to the compiler.

use super::cursor::Kind;
use super::types::{check_nesting, skip_angles};
use super::{Attribute, Cursor, Header, Parsed};
use crate::diagnostic::Diagnostic;
use proc_macro2::Delimiter;
use quote::quote;

/// The cursor is after `struct`, and the visibility is at `start`.
pub fn header(cursor: &mut Cursor, attributes: Vec<Attribute>, start: usize) -> Parsed<Header> {
    let name = cursor.name("the parser's name")?;
    let mut generics = generics(cursor)?;
    let is_tuple = cursor.enter(Delimiter::Parenthesis).is_some();
    generics.where_clause = where_clause(cursor)?;
    let has_braces = !is_tuple && cursor.enter(Delimiter::Brace).is_some();
    let mut item = cursor.since(start);
    if !has_braces {
        if !cursor.eat(';') {
            cursor.missing(';', "the struct");
        }
        item.extend(quote!(;));
    }
    Ok(Header { attributes, item, name, generics })
}

fn generics(cursor: &mut Cursor) -> Parsed<syn::Generics> {
    let start = cursor.position;
    if !cursor.is_punct(0, '<') {
        return Ok(syn::Generics::default());
    }
    if !skip_angles(cursor) {
        return Err(Diagnostic::error(cursor.next_site(), "this `<` is never closed"));
    }
    parse_since(cursor, start)
}

fn where_clause(cursor: &mut Cursor) -> Parsed<Option<syn::WhereClause>> {
    let start = cursor.position;
    if !cursor.eat_word("where") {
        return Ok(None);
    }
    while !matches!(cursor.kind(0), Kind::End | Kind::Punct(';') | Kind::Group(Delimiter::Brace)) {
        if !(cursor.is_punct(0, '<') && skip_angles(cursor)) {
            cursor.position += 1;
        }
    }
    parse_since(cursor, start).map(Some)
}

fn parse_since<T: syn::parse::Parse>(cursor: &mut Cursor, start: usize) -> Parsed<T> {
    check_nesting(cursor, start)?;
    syn::parse2(cursor.since(start)).map_err(|error| {
        Diagnostic::error(cursor.site_from(start), format!("these generics are not valid: {error}"))
    })
}
