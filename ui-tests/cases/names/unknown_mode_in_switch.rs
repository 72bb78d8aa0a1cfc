sentential::grammar! {
    struct P;
    #[switch(iner)] token A = "a";
    #[mode(inner)] token B = "b";
    pub rule start { A B }
}

fn main() {}
