sentential::grammar! {
    struct P;
    pub rule start { r"[ab]*a[ab]{24}" }
}

sentential::grammar! {
    struct Q;
    pub rule start { r"(a{1000}){1000}" }
}

fn main() {}
