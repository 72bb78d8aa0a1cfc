sentential::grammar! {
    #[parser(ll1)]
    struct P;
    token ID = r"[a-z]+";
    pub rule call { "(" names "," "..." ")" }
    rule names { ID ++ "," }
}

fn main() {}
