sentential::grammar! {
    struct P;
    token ID = r"[a-z]+";
    left "-";
    pub rule expr { expr "-" operand, ID }
    rule operand { expr }
}

fn main() {}
