sentential::grammar! {
    struct P;
    pub rule start { "a" EOF }
}

fn main() {}
