sentential::grammar! {
    #[parser(ll1, conflicts(shift_reduce = 1))]
    struct P;
    pub rule start { "a" }
}

fn main() {}
