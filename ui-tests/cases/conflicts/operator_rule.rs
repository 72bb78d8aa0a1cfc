sentential::grammar! {
    struct P;
    token ID = r"[a-z]+";
    pub rule expr {
        expr op expr,
        ID,
    }
    rule op { "+", "*" }
}

fn main() {}
