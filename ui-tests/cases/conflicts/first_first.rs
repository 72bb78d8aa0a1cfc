sentential::grammar! {
    #[parser(ll1)]
    struct P;
    token ID = r"[a-z]+";
    pub rule stmt {
        assignment,
        call,
    }
    rule assignment { ID "=" ID }
    rule call { ID "(" ")" }
}

fn main() {}
