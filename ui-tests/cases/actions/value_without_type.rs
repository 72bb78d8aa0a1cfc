sentential::grammar! {
    struct P;
    pub rule start { "a" => 1 }
}

fn main() {}
