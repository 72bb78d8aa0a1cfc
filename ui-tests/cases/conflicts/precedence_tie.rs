sentential::grammar! {
    struct P;
    token ID = r"[a-z]+";
    precedence "+";
    pub rule expr {
        expr "+" expr,
        ID,
    }
}

fn main() {}
