sentential::grammar! {
    struct P;
    #[switch(inner)] #[pop] token A = "a";
    #[switch(inner)] #[push(inner)] token B = "b";
    #[mode(inner)] #[switch] token C = "c";
    pub rule start { A B C }
}

fn main() {}
