sentential::grammar! {
    struct P;
    token ID = r"[a-z]+";
    pub rule file { definition+ }
    rule definition { ID ":" ID* }
}

fn main() {}
