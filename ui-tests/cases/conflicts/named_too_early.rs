sentential::grammar! {
    struct P;
    token ID = r"[a-z]+";
    pub rule stmt {
        label ":" "go",
        ID ":" "stop",
    }
    rule label { ID }
}

fn main() {}
