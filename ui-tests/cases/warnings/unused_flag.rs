#![deny(warnings)]

sentential::grammar! {
    struct P;
    flag TESTED, ONLY_SET;
    #[allow(unused)] flag SPARE;
    #[implied] token AUTO;
    pub rule start { item<+TESTED, +ONLY_SET> }
    rule item { #[when(TESTED)] "a" }
}

fn main() {}
