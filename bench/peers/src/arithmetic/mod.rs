//! Arithmetic statements, evaluated without allocating.

mod hand_written;
mod over_logos;
mod token;
mod with_peg;
mod with_winnow;

pub use token::Token;

use bench_common::Language::Arithmetic;
use bench_common::{Contestant, Output};
use lalrpop_util::lalrpop_mod;

use crate::{HAND_WRITTEN, HAND_WRITTEN_LOGOS, LALRPOP_ASCENT, LALRPOP_TABLES, tokens};

lalrpop_mod!(tables, "/arithmetic_tables.rs");
lalrpop_mod!(ascent, "/arithmetic_ascent.rs");

pub(crate) const CONTESTANTS: &[Contestant] = &[
    Contestant::new(HAND_WRITTEN, Arithmetic, |text| {
        hand_written::parse(text).map(Output::Checksum)
    }),
    Contestant::new(HAND_WRITTEN_LOGOS, Arithmetic, |text| {
        over_logos::parse(text).map(Output::Checksum)
    }),
    Contestant::new("winnow", Arithmetic, |text| with_winnow::parse(text).map(Output::Checksum)),
    Contestant::new("rust-peg", Arithmetic, |text| with_peg::parse(text).map(Output::Checksum)),
    Contestant::new(LALRPOP_ASCENT, Arithmetic, |text| {
        ascent::ProgramParser::new().parse(text, tokens(text)).ok().map(Output::Checksum)
    }),
    Contestant::new(LALRPOP_TABLES, Arithmetic, |text| {
        tables::ProgramParser::new().parse(text, tokens(text)).ok().map(Output::Checksum)
    }),
];
