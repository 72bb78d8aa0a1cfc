sentential::grammar! {
    struct P;
    pattern SIGN = "+" | "-";
    token A = "a" then rest if is_first;
    token B = r"b+" if self.is_on;
    token C: u8 = text:A if text.is_empty() => 1;
    token D = A;
    skip text:" ";
    pub rule all { A B C D }
}

fn main() {}
