sentential::grammar! {
    struct P;
    token NAME = r"[a-z]+";
    token HEX = r"[0-9a-f]+";
    pub rule start { NAME HEX }
}

fn main() {}
