sentential::grammar! {
    struct P;
    token ID = r"[a-z]+";
    left "<" ">";
    left "as";
    left "(";
    pub rule e { ID, "(" e ")", e "(" e ")", e "<" e, e ">" e, e "as" ty }
    rule ty {
        ID,
        ID "<" ty ">",
    }
}

fn main() {}
