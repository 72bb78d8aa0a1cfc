sentential::grammar! {
    struct P;
    flag A;
    pub rule start { item }
    rule item { #[when(A)] "a" }
}

fn main() {}
