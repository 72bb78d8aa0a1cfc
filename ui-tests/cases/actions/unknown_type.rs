sentential::grammar! {
    struct P;
    pub rule start -> Vec<Nod> { node+ }
    rule node -> Nod { "a" => todo!(), "b" => todo!() }
}

fn main() {}
