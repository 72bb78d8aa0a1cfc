sentential::grammar! {
    struct P;
    layout { newline = NEWLINE }
    skip r"\s+";
    token STRING = r#""[^"]*""#;
    pub rule all { STRING NEWLINE "\n" }
}

fn main() {}
