#![deny(warnings)]

sentential::grammar! {
    struct P;
    pub rule start {
        #[prefer(shift)] "a",
        #[allow(unused)] #[prefer(shift)] "b",
    }
}

fn main() {
    P.parse_start("a").unwrap();
}
