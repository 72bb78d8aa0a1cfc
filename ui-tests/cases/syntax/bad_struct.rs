sentential::grammar! {
    struct P
    pub rule start { "a" }
}

sentential::grammar! {
    struct Q;
    struct Node;
    pub rule start { "a" }
}

sentential::grammar! {
    struct R<T, 1>;
    pub rule start { "a" }
}

sentential::grammar! {
    struct S<T;
    pub rule start { "a" }
}

fn main() {}
