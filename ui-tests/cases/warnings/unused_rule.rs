#![deny(warnings)]

sentential::grammar! {
    struct P;
    pub rule start { "a" }
    rule lonely { "b" lonely? }
    rule list<T> { T+ }
    #[allow(unused)] rule allowed { used_by_allowed }
    rule used_by_allowed { "c" }
}

fn main() {
    P.parse_start("a").unwrap();
}
