sentential::grammar! {
    struct P;
    pub rule block { "{" { enter() } "}" }
}

fn main() {}
