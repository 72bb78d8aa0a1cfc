sentential::grammar! {
    #[parser(lalr)]
    struct P;
    token ID = r"[a-z]+";
    pub rule line { row "." }
    rule row { "in" key, "in" tag "!", "out" tag, "out" key "!" }
    rule key { ID }
    rule tag { ID }
}

fn main() {}
