sentential::grammar! {
    struct P;
    token NAME = r"[a-z]+";
    #[implied] token AUTO;
    pub rule start { any<word> any<NAME?> any<AUTO> any<NAME, NAME> any }
    rule word { NAME }
}

fn main() {}
