sentential::grammar! {
    struct NoError;
    pub rule all { "a", #[catch] "b" }
}

sentential::grammar! {
    struct RuleAfter;
    pub rule all { "a" end, #[catch] error end }
    rule end { ";" }
}

fn main() {}
