//! Sentential's contestants. The build script writes one module for each grammar and back end.

use bench_common::Language::{Arithmetic, Json, Lua};
use bench_common::{Contestant, Output};

mod json {
    use bench_common::json::tree;
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

mod arithmetic {
    include!(concat!(env!("OUT_DIR"), "/arithmetic.rs"));
}

mod lua {
    use bench_common::lua::{lexical, tree};
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

pub const LALR: &str = "sentential-lalr";
pub const LL1: &str = "sentential-ll1";
pub const SIZE: &str = "sentential-size";

pub const CONTESTANTS: &[Contestant] = &[
    Contestant::new(LALR, Json, |text| json::lalr::Json.parse_value(text).ok().map(Output::Json)),
    Contestant::new(LL1, Json, |text| json::ll1::Json.parse_value(text).ok().map(Output::Json)),
    Contestant::new(SIZE, Json, |text| json::size::Json.parse_value(text).ok().map(Output::Json)),
    Contestant::new(LALR, Arithmetic, |text| {
        arithmetic::lalr::Arithmetic.parse_program(text).ok().map(Output::Checksum)
    }),
    Contestant::new(LL1, Arithmetic, |text| {
        arithmetic::ll1::Arithmetic.parse_program(text).ok().map(Output::Checksum)
    }),
    Contestant::new(SIZE, Arithmetic, |text| {
        arithmetic::size::Arithmetic.parse_program(text).ok().map(Output::Checksum)
    }),
    Contestant::new(LALR, Lua, |text| lua::lalr::Lua.parse_block(text).ok().map(Output::Lua)),
    Contestant::new(SIZE, Lua, |text| lua::size::Lua.parse_block(text).ok().map(Output::Lua)),
];
