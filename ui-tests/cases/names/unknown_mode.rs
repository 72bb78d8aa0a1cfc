sentential::grammar! {
    struct P;
    #[push(strng)] token OPEN = "'";
    #[mode(string)] #[pop] token CLOSE = "'";
    pub rule start { OPEN CLOSE }
}

fn main() {}
