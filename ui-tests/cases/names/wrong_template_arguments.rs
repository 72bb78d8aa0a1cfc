sentential::grammar! {
    struct P;
    pub rule start { list<"a"> list item<"b"> }
    pub rule list<T, S> { T ++ S }
    rule item { "c" }
}

fn main() {}
