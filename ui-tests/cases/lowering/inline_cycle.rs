sentential::grammar! {
    struct P;
    pub rule start { a }
    #[inline] rule a { "x" b }
    #[inline] rule b { "y" a, "z" }
}

fn main() {}
