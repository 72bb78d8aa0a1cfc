sentential::grammar! {
    struct P;
    pub rule start { a b c }
    rule a -> Vec<u8 { "a" }
    rule b -> Vec<u8 u8> { "b" }
    rule c -> { "c" }
}

fn main() {}
