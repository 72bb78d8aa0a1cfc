sentential::grammar! {
    struct P;
    token ID = r"[a-z]+";
    pub rule expr {
        expr "+" expr,
        expr "-" expr,
        expr "*" expr,
        expr "^" expr,
        "-" expr,
        expr "." ID,
        ID,
    }
}

fn main() {}
