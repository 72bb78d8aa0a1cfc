sentential::grammar! {
    struct P;
    pub rule start { a b c<"x"> d e }
    rule a = "a" | "b";
    rule b: u8 { "b" => 1 }
    rule c<T U> { T }
    rule d {}
    rule e -> u8;
}

fn main() {}
