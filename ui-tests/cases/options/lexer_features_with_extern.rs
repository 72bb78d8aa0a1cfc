sentential::grammar! {
    #[parser(bytes)]
    struct P;
    extern u8 { "a" = 1 }
    pattern DIGIT = r"[0-9]";
    layout { newline = NEWLINE }
    pub rule all { "a" NEWLINE }
}

fn main() {}
