sentential::grammar! {
    struct P;
    #[placeholder = "zero"] token NUM = r"[0-9]+";
    pub rule start { NUM }
}

fn main() {}
