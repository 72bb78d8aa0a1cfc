sentential::grammar! {
    struct P;
    token NAME = r"[a-z]+";
    pub rule all { expr<"1"> ";" expr<"2"> ";" expr<"3"> }
    rule expr<K> { K, NAME, expr<K> "+" expr<K> }
}

fn main() {}
