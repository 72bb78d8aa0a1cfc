sentential::grammar! {
    #[parser(conflicts(reduce_reduce = 1))]
    struct P;
    pub rule start { "a" }
}

fn main() {}
