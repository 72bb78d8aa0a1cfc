sentential::grammar! {
    struct P(bool);
    token NAME = r"[a-z]+";
    token TYPE = NAME if self.0;
    token CLASS = TYPE if self.0;
    token RULE = all if self.0;
    token TYPO = NAMF if self.0;
    #[soft]
    token SOFT = NAME if self.0;
    pub rule all { NAME TYPE CLASS RULE TYPO SOFT }
}

fn main() {}
