//! From the tokens of a `grammar!` call to a syntax tree.
//!
//! Actions are only delimited, so half-typed ones pass through. After a mistake
//! the parser skips to the next arm or item, and keeps whatever was declared before the mistake.

mod attributes;
pub mod cfg;
mod cursor;
mod header;
mod items;
mod layout;
mod rules;
mod rust;
mod suggest;
mod symbols;
mod tokens;
mod tree;

pub(crate) use cursor::{Cursor, Parsed};
pub(crate) use rust::{expression, keep_grouping, uses_self};
pub use rust::{is_keyword, is_shallow};
pub(crate) use suggest::{one_of, suggest};
pub(crate) use tree::*;

use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::Sites;
use proc_macro2::{Ident, Span, TokenStream};

/// How deep symbols and types may nest. It keeps every recursive pass within a small stack.
pub const MAX_NESTING: usize = 64;

/// The places and messages collected so far.
#[derive(Default)]
pub(crate) struct Report {
    pub sites: Sites,
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn error(&mut self, site: Site, message: impl Into<String>) {
        self.add(Diagnostic::error(site, message));
    }

    pub fn name(&mut self, ident: Ident) -> Name {
        let (text, site) = (ident.to_string(), self.sites.add(ident.span(), ident.span()));
        Name { text: text.strip_prefix("r#").unwrap_or(&text).to_owned(), ident, site }
    }

    /// Records the error, if there is one.
    pub fn keep<T>(&mut self, parsed: Parsed<T>) -> Option<T> {
        parsed.map_err(|error| self.add(error)).ok()
    }
}

/// Also gives the options of `#[cfg]` that are not known, and have been taken as false.
pub(crate) fn parse(input: TokenStream, report: &mut Report) -> (File, Vec<(TokenStream, Site)>) {
    // The default site is the whole call.
    report.sites.add(Span::call_site(), Span::call_site());
    let mut cursor = Cursor::new(input, Span::call_site(), report);
    let configuration = cfg::Configuration::read(&mut cursor);
    let mut file = items::file(&mut cursor);
    let unknown = configuration.apply(&mut file, report);
    (file, unknown)
}
