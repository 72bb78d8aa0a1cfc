sentential::grammar! {
    struct P;
    #[soft] skip " ";
    #[nested] skip r"#.*";
    #[push(default)] #[pop] token A = "a";
    #[prefer(shift)] pub rule start { #[inline] A }
    #[parser(lalr)] pub rule other { A }
}

fn main() {}
