sentential::grammar! {
    struct P;
    layout { indent = INDENT, dedent = DEDENT }
    pub rule all { INDENT "a" DEDENT }
}

fn main() {}
