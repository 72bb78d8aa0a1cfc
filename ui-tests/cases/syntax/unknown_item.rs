sentential::grammar! {
    struct P;
    pub rul start { "a" other }
    other { "b" }
    fn helper() {}
}

fn main() {
    P.parse_start("ab").unwrap();
}
