#![deny(warnings)]

sentential::grammar! {
    struct P;
    pattern DIGIT = r"[0-9]";
    #[allow(unused)]
    pattern LETTER = r"[a-z]";
    pub rule all { "a" }
}

fn main() {}
