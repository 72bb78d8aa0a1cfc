sentential::grammar! {
    struct P;
    skip r"\s+";
    pub rule all { expr* }
    rule expr { "x", "[" "]", expr #[same_line] "[" "]" }
}

fn main() {}
