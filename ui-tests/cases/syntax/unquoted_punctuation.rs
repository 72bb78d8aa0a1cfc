sentential::grammar! {
    struct P;
    token NAME = r"[a-z]+";
    pub rule set -> usize { "{" a:NAME , "}" => a.len() }
    pub rule pair { NAME = NAME }
}

fn main() {}
