sentential::grammar! {
    #[parser(lr0)]
    struct P;
    token ID = r"[a-z]+";
    pub rule path {
        ID "." path,
        ID,
    }
}

fn main() {}
