sentential::grammar! {
    struct P;
    pub rule start {
        #[joined] sign "x" #[joined] sign "x" #[joined] sign "x" #[joined] sign "x"
        #[joined] sign "x" #[joined] sign "x" #[joined] sign "x" #[joined] sign "x"
        #[joined] sign "x" #[joined] sign "x" #[joined] sign "x" #[joined] sign "x"
        #[joined] sign "x" #[joined] sign "x" #[joined] sign "x" #[joined] sign "x"
    }
    rule sign { (), "-" }
}

fn main() {}
