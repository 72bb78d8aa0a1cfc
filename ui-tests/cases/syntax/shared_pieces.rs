sentential::grammar! {
    struct P;
    token DIGIT = r"[0-9]";
    token A = DIGIT+;
    token B = r"{DIGIT}+";
    token C = concat!("a", "b");
    include!("rules.rs");
    pub rule all { DIGIT A B C included }
}

fn main() {}
