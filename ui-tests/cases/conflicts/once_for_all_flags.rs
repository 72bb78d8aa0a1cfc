sentential::grammar! {
    struct P;
    flag A, B;
    pub rule all { expr ";" expr<+A> ";" expr<+A, +B> }
    rule expr { "x", #[when(A)] "a", #[when(B)] "b", expr "+" expr }
}

fn main() {}
