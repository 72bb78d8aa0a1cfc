sentential::grammar! {
    struct P;
    pub rule start { ten<("0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9" | "a")> }
    rule ten<T> { pairs<(T | T | T | T | T | T | T | T | T | T)> }
    rule pairs<T> { !(T T) "x" "y" }
}

fn main() {}
