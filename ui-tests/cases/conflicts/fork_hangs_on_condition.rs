sentential::grammar! {
    struct P { is_type: bool }
    token NAME = r"[a-z]+";
    token TYPE = NAME if self.is_type;
    pub rule all { one "."* NAME, two "."* TYPE }
    rule one { #[fork] "!" => self.is_type = false }
    rule two { #[fork] "!" => self.is_type = true }
}

fn main() {}
