sentential::grammar! {
    struct P;
    pub rule all -> Vec<Box<impl std::fmt::Display>> { item* }
    rule item -> Box<impl std::fmt::Display> { "x" => Box::new(1) }
}

fn main() {
    println!("{}", P.parse_all("x").unwrap()[0]);
}
