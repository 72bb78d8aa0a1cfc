sentential::grammar! {
    struct P;
    type Error = u8;
    type Error = u16;
    token A = "a";
    token A = "b";
    pub rule start { A pair<A, A> }
    pub rule start { "c" }
    rule pair<T, T> { T }
}

fn main() {}
