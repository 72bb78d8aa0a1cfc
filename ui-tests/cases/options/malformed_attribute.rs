sentential::grammar! {
    struct P;
    #[priority = 1] #[name(number)] token A = "a";
    #[priority(high)] #[placeholder = 0] token B = "b";
    #[soft] #[soft] token C = "c";
    #[inline(always)] rule item { A B C }
    pub rule start { #[prefer(left)] item }
}

fn main() {}
