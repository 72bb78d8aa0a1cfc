sentential::grammar! {
    #[parser(bytes)]
    struct P;
    pub rule all { r"\p{Greek}" }
}

fn main() {}
