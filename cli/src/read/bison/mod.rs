//! Bison, yacc and grmtools files.

mod grmtools;
mod lower;
mod parse;
mod scan;
mod symbols;

pub use grmtools::Grmtools;

use super::{Findings, Model};
use crate::source::Source;
use std::ops::Range;
use std::path::Path;

/// What a Bison file says beyond its grammar, for `import`.
#[derive(Default)]
pub struct Details {
    /// By `TokenId`.
    pub tokens: Vec<TokenNames>,
    /// By `ProductionId`.
    pub productions: Vec<Marks>,
    pub is_glr: bool,
    /// The declarations that say nothing about the grammar.
    pub ignored: Vec<Range<usize>>,
    pub grmtools: Option<Grmtools>,
}

/// What an alternative has besides its symbols and its precedence.
#[derive(Clone, Default)]
pub struct Marks {
    /// With its braces, and for a predicate its `%?`.
    pub action: Option<Range<usize>>,
    pub dprec: Option<(i32, Range<usize>)>,
    pub merge: Option<Range<usize>>,
}

/// The ways to write one token.
#[derive(Clone, Default)]
pub struct TokenNames {
    pub name: Option<String>,
    /// Its character, or its string if that is no alias.
    pub literal: Option<String>,
    pub alias: Option<String>,
    /// Whether Bison takes it for the end of input.
    pub is_end: bool,
}

pub fn read(source: &Source, findings: &mut Findings) -> Option<Model> {
    let parse_as = |is_grmtools: bool, findings: &mut Findings| {
        let lexemes = scan::scan(source, is_grmtools, findings)?;
        parse::parse(&source.text, &lexemes, is_grmtools, findings)
    };
    // A file that Bison can read is Bison's, whatever its comments and its C code hold.
    let has_lexer = || Path::new(&source.path).with_extension("l").is_file();
    let is_readable = |is_grmtools| parse_as(is_grmtools, &mut Findings::default()).is_some();
    let is_grmtools = !is_readable(false)
        && (grmtools::has_signs(&source.text) || has_lexer() && is_readable(true));
    lower::lower(source, &parse_as(is_grmtools, findings)?, findings)
}
