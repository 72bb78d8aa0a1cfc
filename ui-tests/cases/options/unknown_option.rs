sentential::grammar! {
    #[parser(larl, fast, conflicts(shift_reduces = 1))]
    struct P;
    pub rule start { "a" }
}

fn main() {}
