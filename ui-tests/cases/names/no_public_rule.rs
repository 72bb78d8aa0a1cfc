sentential::grammar! {
    struct P;
    rule expr { "a" }
}

fn main() {}
