sentential::grammar! {
    struct P;
    #[inlin] rule a { "a" }
    #[cfg(test)] pub rule start { a }
}

fn main() {}
