//! A grammar and an input together: the inside of a `grammar!` call, a line `%%`, and a text.

#![no_main]

use sentential_mixtures::check;
use sentential_mixtures::interpret::Interpreter;

libfuzzer_sys::fuzz_target!(|pair: &str| {
    let Some((grammar, text)) = pair.split_once("\n%%\n") else { return };
    if let Some(parser) = Interpreter::new(grammar) {
        check::recovery(&parser, text);
    }
});
