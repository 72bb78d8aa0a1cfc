sentential::grammar! {
    struct P;
    token ID = r"[a-z]+";
    pub rule expr {
        ID,
        "(" expr ++ "," ")",
        "(" param ** "," ")" "=>" expr,
    }
    rule param { ID }
}

fn main() {}
