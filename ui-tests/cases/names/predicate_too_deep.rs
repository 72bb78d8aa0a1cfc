sentential::grammar! {
    struct P;
    flag A;
    pub rule start {
        #[when(
            not(not(not(not(not(not(not(not(not(not(not(not(not(
            not(not(not(not(not(not(not(not(not(not(not(not(not(
            not(not(not(not(not(not(not(not(not(not(not(not(not(
            not(not(not(not(not(not(not(not(not(not(not(not(not(
            not(not(not(not(not(not(not(not(not(not(not(not(not(
            A)))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))
        )]
        "a",
    }
}

fn main() {}
