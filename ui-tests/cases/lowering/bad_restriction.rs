sentential::grammar! {
    struct P;
    pub rule start { a b c d }
    rule a { !b "a" }
    rule b { !("a" "b" "c") "a" }
    rule c { "a" !("b" "c") }
    rule d { !error "a" }
}

fn main() {}
