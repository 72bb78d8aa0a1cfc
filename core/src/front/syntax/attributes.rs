//! Attributes and visibilities, which come before items and arms.

use super::{Attribute, Cursor, Parsed};
use crate::diagnostic::{Diagnostic, Site};
use proc_macro2::{Delimiter, TokenStream};

pub fn attributes(cursor: &mut Cursor) -> Vec<Attribute> {
    let mut attributes = Vec::new();
    while cursor.is_punct(0, '#') {
        let parsed = attribute(cursor);
        attributes.extend(cursor.report.keep(parsed));
    }
    attributes
}

fn attribute(cursor: &mut Cursor) -> Parsed<Attribute> {
    let start = cursor.position;
    cursor.position += 1;
    let is_inner = cursor.eat('!');
    let Some(mut inner) = cursor.enter(Delimiter::Bracket) else {
        return Err(cursor.expected("`[`"));
    };
    inner.open_fragment();
    let name = inner.name("an attribute's name")?;
    let arguments = inner.rest();
    let site = cursor.site_from(start);
    if is_inner {
        return Err(Diagnostic::error(
            site,
            "a grammar takes no inner attributes or `//!` comments",
        )
        .help("put `#[...]` or `///` before the parser struct, an item or an arm"));
    }
    Ok(Attribute { name, arguments, tokens: cursor.since(start), site })
}

pub fn visibility(cursor: &mut Cursor) -> Option<(TokenStream, Site)> {
    let start = cursor.position;
    if !cursor.eat_word("pub") {
        return None;
    }
    if cursor.is_group(0, Delimiter::Parenthesis) {
        cursor.position += 1;
    }
    Some((cursor.since(start), cursor.site_from(start)))
}
