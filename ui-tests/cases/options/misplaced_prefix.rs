sentential::grammar! {
    struct P;
    #[prefix]
    pub rule all { inner }
    pub rule all_prefix { inner }
    #[prefix]
    rule inner { #[prefix] "a" }
}

fn main() {}
