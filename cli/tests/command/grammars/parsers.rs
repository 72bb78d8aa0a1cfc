//! A comment or a string is no call: grammar! { struct Comment; }
const TEXT: &str = "grammar! { struct Text; }";

sentential::grammar! {
    /// Café arithmetic.
    #[parser(lalr)]
    pub struct Calc;

    skip r"\s+";
    #[nested] skip "/*" .. "*/";
    #[name = "number"]
    token NUM: i64 = text:r"[0-9]+" => text.parse().unwrap();
    token RAW = r"<=*<" then close_bracket;

    left "+" "-";
    left "*";

    pub rule expr -> i64 {
        l:expr "+" r:expr => l + r,
        l:expr "-" r:expr => l - r,
        l:expr "*" r:expr => l * r,
        "(" expr ")",
        NUM,
        RAW => 0,
    }
}

mod nested {
    fn body() {
        grammar! {
            #[parser(lr(2))]
            struct Definitions;
            skip " ";
            token ID = r"[a-z]+";
            #[soft] token SHOW = "show";
            pub rule file { SHOW definition+ }
            rule definition { ID ":" ID* }
        }
        grammar! {
            struct External;
            extern Tok { "+" = Tok::Plus, NAME = Tok::Name }
            pub rule sum { NAME ++ "+" }
        }
    }
}
