sentential::grammar! {
    #[parser(ll1)]
    struct P;
    token ID = r"[a-z]+";
    pub rule expr { call, ID }
    rule call { expr "(" ")" }
}

fn main() {}
