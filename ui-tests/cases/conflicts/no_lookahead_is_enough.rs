sentential::grammar! {
    #[parser(lr(2))]
    struct P;
    token ID = r"[a-z]+";
    pub rule stmt { place "."* "=", value "."* ";" }
    rule place { ID }
    rule value { ID }
}

fn main() {}
