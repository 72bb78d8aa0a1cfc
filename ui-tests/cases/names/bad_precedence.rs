sentential::grammar! {
    struct P;
    left "+" operator;
    right "+";
    precedence NEGATE;
    rule operator { "*" }
    pub rule start {
        #[prec(NEGAT)] "-" operator,
        #[prec("!")] "+" "!",
    }
}

fn main() {}
