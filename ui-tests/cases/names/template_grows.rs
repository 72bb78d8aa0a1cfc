sentential::grammar! {
    struct P;
    pub rule start { wrap<"a"> }
    rule wrap<T> { T, "[" wrap<(T T)> "]" }
}

fn main() {}
