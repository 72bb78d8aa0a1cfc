//! Bison and yacc files.

mod lower;
mod parse;
mod scan;
mod symbols;

use super::{Findings, Model};
use crate::source::Source;
use std::ops::Range;

/// What a Bison file says beyond its grammar, for `import`.
#[derive(Default)]
pub struct Details {
    /// By `TokenId`.
    pub tokens: Vec<TokenNames>,
    /// By `ProductionId`.
    pub productions: Vec<Marks>,
    pub is_glr: bool,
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
    let lexemes = scan::scan(source, findings)?;
    let file = parse::parse(&source.text, &lexemes, findings)?;
    lower::lower(source, &file, findings)
}
