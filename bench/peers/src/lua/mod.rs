//! Lua 5.4 into a tree.

mod token;

use bench_common::Language::Lua;
use bench_common::{Contestant, Output};
use full_moon::LuaVersion;
use lalrpop_util::lalrpop_mod;

use crate::{LALRPOP_ASCENT, LALRPOP_TABLES, tokens};

lalrpop_mod!(tables, "/lua_tables.rs");
lalrpop_mod!(ascent, "/lua_ascent.rs");

pub const CONTESTANTS: &[Contestant] = &[
    Contestant::new(LALRPOP_ASCENT, Lua, |text| {
        ascent::ChunkParser::new().parse(text, tokens(text)).ok().map(Output::Lua)
    }),
    Contestant::new(LALRPOP_TABLES, Lua, |text| {
        tables::ChunkParser::new().parse(text, tokens(text)).ok().map(Output::Lua)
    }),
    // Its tree keeps every comment and blank, so it does more work than the others.
    Contestant::new("full_moon", Lua, |text| {
        let tree = full_moon::parse_fallible(text, LuaVersion::lua54()).into_result().ok()?;
        Some(Output::Foreign(Box::new(tree)))
    }),
];
