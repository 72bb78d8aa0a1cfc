sentential::grammar! {
    struct P;
    layout { newline = NEWLINE, indent = INDENT, brackets = [all NEWLINE, NAME ")"] }
    token NAME = r"[a-z]+";
    token TYPE = NAME if true;
    pub rule all { TYPE NEWLINE INDENT }
}

fn main() {}
