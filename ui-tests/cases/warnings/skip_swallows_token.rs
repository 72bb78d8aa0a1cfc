#![deny(deprecated)]

sentential::grammar! {
    struct P;
    skip r"\s+";
    token NUM = r"[0-9]+";
    pub rule lines { (NUM+ "\n")* }
}

fn main() {}
