sentential::grammar! {
    struct P;
    token ID = r"[a-z]+";
    pub rule argument { value, ty }
    rule value { ID, "0" }
    rule ty { ID, "int" }
}

fn main() {}
