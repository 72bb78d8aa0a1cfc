sentential::grammar! {
    pub rule start { "a" }
}

fn main() {}
