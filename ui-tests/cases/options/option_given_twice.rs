sentential::grammar! {
    #[parser(lalr, ll1, max_depth = 1, max_depth = 2)]
    struct P;
    pub rule start { "a" }
}

fn main() {}
