//! JSON into a borrowed tree.

mod hand_written;
mod over_logos;
mod token;
mod with_peg;
mod with_winnow;

pub use token::Token;

use bench_common::Language::Json;
use bench_common::{Contestant, Output};
use lalrpop_util::lalrpop_mod;

use crate::{HAND_WRITTEN, HAND_WRITTEN_LOGOS, LALRPOP_ASCENT, LALRPOP_TABLES, tokens};

lalrpop_mod!(tables, "/json_tables.rs");
lalrpop_mod!(ascent, "/json_ascent.rs");

pub(crate) const CONTESTANTS: &[Contestant] = &[
    Contestant::new(HAND_WRITTEN, Json, |text| hand_written::parse(text).map(Output::Json)),
    Contestant::new(HAND_WRITTEN_LOGOS, Json, |text| over_logos::parse(text).map(Output::Json)),
    Contestant::new("winnow", Json, |text| with_winnow::parse(text).map(Output::Json)),
    Contestant::new("rust-peg", Json, |text| with_peg::parse(text).map(Output::Json)),
    Contestant::new(LALRPOP_ASCENT, Json, |text| {
        ascent::ValueParser::new().parse(text, tokens(text)).ok().map(Output::Json)
    }),
    Contestant::new(LALRPOP_TABLES, Json, |text| {
        tables::ValueParser::new().parse(text, tokens(text)).ok().map(Output::Json)
    }),
];
