//! Arithmetic statements, evaluated without allocating.

mod hand_written;
mod token;
mod with_peg;
mod with_winnow;

use bench_common::Language::Arithmetic;
use bench_common::{Contestant, Output};
use lalrpop_util::lalrpop_mod;

use crate::{HAND_WRITTEN, LALRPOP_ASCENT, LALRPOP_TABLES, tokens};

lalrpop_mod!(tables, "/arithmetic_tables.rs");
lalrpop_mod!(ascent, "/arithmetic_ascent.rs");

pub const CONTESTANTS: &[Contestant] = &[
    Contestant::new(HAND_WRITTEN, Arithmetic, |text| {
        hand_written::parse(text).map(Output::Checksum)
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
