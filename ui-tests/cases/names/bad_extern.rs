enum Tok { Plus, Minus, Name(char) }

sentential::grammar! {
    #[parser(ignore_case)]
    struct P;
    skip " ";
    token A = "a";
    extern Tok {
        "+" = Tok::Plus,
        "+" = Tok::Minus,
        "while" = Tok::Name('w')
        r"[a-z]" = Tok::Name(_),
        #[placeholder = 1] NAME = Tok::Name(_),
    }
    extern Tok {}
    pub rule start { "+" "*" "whlie" r"[0-9]" A NAME }
}

fn main() {}
