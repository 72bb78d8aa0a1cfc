sentential::grammar! {
    struct P;
    layout { newlin = NEWLINE, indent = "  ", brackets = ["(", ")"] }
    layout { newline = END }
    pub rule all { "a" NEWLINE END }
}

fn main() {}
