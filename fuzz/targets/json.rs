//! The JSON example, with recovery and rendering.

#![no_main]

#[path = "../../runtime/examples/json"]
#[allow(dead_code, reason = "the example's `main` uses the rest")]
mod json {
    pub mod grammar;
    pub mod tree;
}

use json::grammar::Json;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    sentential_fuzz::check(&text, Json.parse_value(&text), Json.recover_value(&text));
});
