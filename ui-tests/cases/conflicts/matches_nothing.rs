sentential::grammar! {
    struct P;
    pub rule start { list, "x" }
    rule list { "[" items "]" }
    rule items { list, items "," list }
}

fn main() {}
