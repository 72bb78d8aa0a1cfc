sentential::grammar! {
    struct P;
    pub rule start { a b c d e f }
    rule a { "a" #[joined] #[spaced] "b" }
    rule b { "a" #[joined(1)] "b" }
    rule c { "a" x:#[joined] "b" => () }
    rule d { "a" #[joined] !"b" }
    rule e { "a" #[same_line] }
    rule f { "a" #[prefer(shift)] "b" }
    #[new_line] rule g { "a" }
}

fn main() {}
