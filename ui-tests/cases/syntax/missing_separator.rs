sentential::grammar! {
    struct P;
    skip " "
    token A = "a"
    left "+" left "*";
    right "^", "!";
    pub rule start -> u8 {
        A => 1
        "b" => 2;
        "+" "*" "^" "!" => 3
        ("c") => 4,
    }
}

fn main() {}
