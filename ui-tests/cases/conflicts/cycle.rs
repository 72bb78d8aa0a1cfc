sentential::grammar! {
    struct P;
    pub rule outer { inner }
    rule inner { outer, "z" }
}

fn main() {}
