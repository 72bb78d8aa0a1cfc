sentential::grammar! {
    struct P;
    pub rule start -> u32 { "(" name ")" }
    rule name -> String { n:r"[a-z]+" => n.to_owned() }
}

sentential::grammar! {
    struct Q;
    pub rule start -> usize { x:(name | "none") => x.len() }
    rule name -> String { n:r"[A-Z]+" => n.to_owned() }
}

fn main() {}
