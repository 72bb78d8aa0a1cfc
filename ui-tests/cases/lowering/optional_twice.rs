sentential::grammar! {
    struct P;
    pub rule start { "a"*?, "b" ("c"? "d"?)? }
}

fn main() {}
