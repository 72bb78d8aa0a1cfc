sentential::grammar! {
    struct P;
    token ID = r"[a-z]+";
    left "+";
    pub rule expr {
        expr "+" expr,
        expr "*" expr,
        ID,
    }
}

fn main() {}
