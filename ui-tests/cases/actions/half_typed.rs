sentential::grammar! {
    struct P;
    pub rule start -> usize {
        name:r"[a-z]+" => { name. }
        "(" inner:start ")" => inner.,
        "1" => 1,
    }
}

fn main() {
    let _: usize = P.parse_start("a").unwrap();
}
