sentential::grammar! {
    struct P;
    pub rule start { a<a<a<a<a<a<"x">>>>>> }
    rule a<T> -> (T, T, T, T, T) { T T T T T }
}

fn main() {}
