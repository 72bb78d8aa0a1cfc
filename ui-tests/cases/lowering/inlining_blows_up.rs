sentential::grammar! {
    struct P;
    pub rule start { a }
    #[inline] rule a { b b b b b b b b b b }
    #[inline] rule b { c c c c c c c c c c }
    #[inline] rule c { d d d d d d d d d d }
    #[inline] rule d { e e e e e e e e e e }
    #[inline] rule e { f f f f f f f f f f }
    #[inline] rule f { "x" "x" "x" "x" "x" "x" "x" "x" "x" "x" }
}

fn main() {}
