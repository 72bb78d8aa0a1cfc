#![deny(warnings)]

sentential::grammar! {
    struct P;
    left "+" "-";
    precedence NEG;
    #[allow(unused)] precedence SPARE;
    nonassoc "a";
    pub rule start { start "+" start, "a" }
}

fn main() {
    P.parse_start("a").unwrap();
}
