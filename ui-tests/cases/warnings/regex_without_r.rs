#![deny(warnings)]

sentential::grammar! {
    struct P;
    skip "[ \t]+";
    token NUM = "[0-9]";
    pub rule start { NUM "\\w+" "[]" "[+]" }
}

fn main() {
    P.parse_start("1").unwrap();
}
