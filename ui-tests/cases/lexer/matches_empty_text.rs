sentential::grammar! {
    struct P;
    pub rule start { r"[0-9]*"+ }
}

fn main() {}
