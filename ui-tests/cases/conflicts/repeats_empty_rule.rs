sentential::grammar! {
    struct P;
    pub rule start { line* }
    rule line { "a"* }
}

fn main() {}
