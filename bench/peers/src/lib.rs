//! The parsers that Sentential is measured against.
//!
//! Each is written for speed: on bytes where the library allows it, with the cheapest error type,
//! and with no backtracking beyond a token. All accept the same texts and share their conversions.

pub mod arithmetic;
pub mod json;
mod lua;

use bench_common::Contestant;

pub const HAND_WRITTEN: &str = "hand-written";
pub const HAND_WRITTEN_LOGOS: &str = "hand-written-logos";
pub const LALRPOP_TABLES: &str = "lalrpop-tables";
pub const LALRPOP_ASCENT: &str = "lalrpop-ascent";

pub fn contestants() -> Vec<Contestant> {
    [json::CONTESTANTS, arithmetic::CONTESTANTS, lua::CONTESTANTS].concat()
}

/// Logos' tokens in the form that LALRPOP takes.
fn tokens<'input, T>(input: &'input str) -> impl Iterator<Item = Result<(usize, T, usize), ()>>
where
    T: logos::Logos<'input, Source = str, Error = (), Extras = ()>,
{
    T::lexer(input).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
