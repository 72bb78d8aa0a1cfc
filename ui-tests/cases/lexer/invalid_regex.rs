sentential::grammar! {
    struct P;
    token A = r"[a-z";
    token B = r"^b";
    token C = r"/\*.*?\*/";
    token D = r"d(?!e)";
    pub rule start { A B C D }
}

fn main() {}
