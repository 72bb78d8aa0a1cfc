sentential::grammar! {
    struct P;
    pub rule start { "s", !"a" "a", #[spaced] (#[joined] "t"), "c" !("a" "b") "a" "b" }
}

fn main() {}
