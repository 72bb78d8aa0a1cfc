#![deny(deprecated)]

sentential::grammar! {
    struct P;
    pub rule all { #[fork] "a", #[weight(1)] "b" }
}

fn main() {}
