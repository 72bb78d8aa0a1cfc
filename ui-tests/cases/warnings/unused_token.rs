#![deny(warnings)]

sentential::grammar! {
    struct P;
    token A = "a";
    #[allow(dead_code)] token RESERVED = "goto";
    pub rule start { "b" }
}

fn main() {
    P.parse_start("b").unwrap();
}
