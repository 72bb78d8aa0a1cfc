sentential::grammar! {
    #[parser(conflicts(shift_reduce = 2))]
    struct P;
    token ID = r"[a-z]+";
    pub rule stmt { "if" stmt ("else" stmt)?, ID }
}

fn main() {}
