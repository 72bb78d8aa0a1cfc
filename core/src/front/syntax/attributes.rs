//! Attributes and visibilities, which come before items and arms.

use super::{Attribute, Cursor, Parsed};
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::GapRule;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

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

pub fn is_at_gap_attribute(cursor: &Cursor) -> bool {
    let Some(TokenTree::Group(group)) = cursor.tree_ahead(1).filter(|_| cursor.is_punct(0, '#'))
    else {
        return false;
    };
    group
        .stream()
        .into_iter()
        .next()
        .is_some_and(|name| GapRule::named(&name.to_string()).is_some())
}

/// Adds the gap attributes at the cursor to `gaps`.
pub fn gap_attributes(cursor: &mut Cursor, gaps: &mut GapRule) -> Parsed<()> {
    while is_at_gap_attribute(cursor) {
        add_gap(&attribute(cursor)?, gaps)?;
    }
    Ok(())
}

/// Adds what the attribute asks of a gap to `gaps`, and tells whether it is such an attribute.
pub fn add_gap(attribute: &Attribute, gaps: &mut GapRule) -> Parsed<bool> {
    let (name, site) = (&attribute.name.text, attribute.site);
    let Some(rule) = GapRule::named(name) else { return Ok(false) };
    if !attribute.arguments.is_empty() {
        return Err(Diagnostic::error(site, format!("this attribute is written like `#[{name}]`")));
    } else if gaps.and(rule).is_impossible() {
        return Err(Diagnostic::error(site, format!("no token can be both `{gaps}` and `{rule}`")));
    }
    *gaps = gaps.and(rule);
    Ok(true)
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
