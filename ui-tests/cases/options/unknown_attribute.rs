sentential::grammar! {
    struct P;
    #[inlin] rule a { "a" }
    #[must_use] pub rule start { a }
}

fn main() {}
