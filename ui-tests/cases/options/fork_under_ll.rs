sentential::grammar! {
    #[parser(ll1)]
    struct P;
    pub rule all { one "x"* "1", two "x"* "2" }
    #[fork]
    rule one { "a" }
    #[fork]
    rule two { "a" }
}

fn main() {}
