sentential::grammar! {
    #[parser(lr(2))]
    struct P(bool);
    token NAME = r"[a-z]+";
    token TYPE = NAME if self.0;
    pub rule operand { cast, group }
    rule cast { open "(" TYPE ")" operand }
    rule group { "(" NAME ")" }
    rule open { () => self.0 = true }
}

fn main() {}
