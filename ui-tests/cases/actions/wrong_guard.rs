fn is_first(at: usize) -> bool {
    at == 0
}

sentential::grammar! {
    struct P;
    token A = "a" if is_first;
    token B = text:A if text.len();
    skip text:" " => text.len();
    pub rule all { A B }
}

fn main() {}
