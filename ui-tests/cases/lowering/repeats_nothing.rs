sentential::grammar! {
    struct P;
    pub rule start { ("a"?)* }
}

fn main() {}
