sentential::grammar! {
    #[parser(ll1)]
    struct P;
    token ID = r"[a-z]+";
    pub rule field { modifier ID ";" }
    rule modifier { ID, () }
}

fn main() {}
