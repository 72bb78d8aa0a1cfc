#![deny(warnings)]

sentential::grammar! {
    struct P;
    #[mode(string)] token TEXT = r"[a-z]+";
    #[allow(unused)] #[mode(spare)] skip " ";
    pub rule start { TEXT }
}

fn main() {
    P.parse_start("a").unwrap();
}
