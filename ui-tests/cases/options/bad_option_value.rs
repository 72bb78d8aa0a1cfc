sentential::grammar! {
    #[parser(ll(5), lr, max_depth = 0, optimize = fast, crate = "sentential", conflicts = 1)]
    struct P;
    pub rule start { "a" }
}

sentential::grammar! {
    #[parser = "lalr"]
    #[parser(max_depth = 99999999999999999999)]
    struct Q;
    pub rule start { "a" }
}

fn main() {}
