//! From the tokens of a `grammar!` call to a syntax tree.
//!
//! Rust code is only delimited, never parsed, so half-typed actions pass through. After a mistake
//! the parser skips to the next arm or item, and keeps whatever was declared before the mistake.

mod attributes;
mod cursor;
mod expression;
mod fragments;
mod header;
mod items;
mod rules;
mod suggest;
mod symbols;
mod tokens;
mod tree;
mod types;

pub(crate) use cursor::{Cursor, Parsed};
pub use expression::is_keyword;
pub(crate) use items::associativity;
pub(crate) use suggest::{one_of, suggest};
pub(crate) use tree::*;

use crate::diagnostic::{Diagnostic, Site};
use crate::spec::Sites;
use proc_macro2::{Span, TokenStream};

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

    /// Records the error, if there is one.
    pub fn keep<T>(&mut self, parsed: Parsed<T>) -> Option<T> {
        parsed.map_err(|error| self.add(error)).ok()
    }
}

pub(crate) fn parse(input: TokenStream, report: &mut Report) -> File {
    // The default site is the whole call.
    report.sites.add(Span::call_site(), Span::call_site());
    items::file(&mut Cursor::new(input, Span::call_site(), report))
}
