//! The Lua example, with recovery and rendering.

#![no_main]

#[path = "../../runtime/examples/lua"]
#[allow(dead_code, reason = "the example's `main` uses the rest")]
mod lua {
    pub mod grammar;
    pub mod lexical;
    pub mod tree;
}

use lua::grammar::Lua;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = lua::lexical::source_text(bytes);
    sentential_fuzz::check(&text, Lua.parse_block(&text), Lua.recover_block(&text));
});
