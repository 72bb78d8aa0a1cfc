//! The parser struct. Only its generics are parsed; the fields are left to the compiler.

use super::rust::{generics, where_clause};
use super::{Attribute, Cursor, Header, Parsed};
use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

/// The cursor is after `struct`, and the visibility is at `start`.
pub fn header(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    visibility: TokenStream,
    start: usize,
) -> Parsed<Header> {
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
    Ok(Header { attributes, visibility, item, name, generics })
}
