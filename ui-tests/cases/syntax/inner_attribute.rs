sentential::grammar! {
    //! A parser.
    struct P;
    pub rule start { "a" }
}

fn main() {}
