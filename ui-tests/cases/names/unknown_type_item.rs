sentential::grammar! {
    struct P;
    type Eror = u8;
    type Node = u8;
    type LexError = u8;
    pub rule start { "a" }
}

fn main() {}
