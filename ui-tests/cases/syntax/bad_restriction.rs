sentential::grammar! {
    struct P;
    pub rule start { a b c }
    rule a { !"a"? "b" }
    rule b { x:!"a" "b" => () }
    rule c { !(x:"a") "b" => () }
}

fn main() {}
