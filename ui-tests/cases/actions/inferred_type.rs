sentential::grammar! {
    struct P;
    pub rule count -> usize { items:items => items.len() }
    pub rule items -> Vec<_> { "x" => vec![1] }
}

fn main() {
    P.parse_items("x").unwrap().len();
}
