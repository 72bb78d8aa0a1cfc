sentential::grammar! {
    struct P;
    token ID = r"[a-z]+";
    pub rule item {
        visibility "fn" ID,
        "fn" "(" ")",
    }
    rule visibility { "pub", () }
}

fn main() {}
