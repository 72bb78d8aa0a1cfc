sentential::grammar! {
    struct WithoutTree;
    pub rule start { #[node(Start)] "a" }
}

sentential::grammar! {
    #[parser(tree = of_bytes, bytes)]
    struct Bytes;
    pub rule start { "a" }
}

sentential::grammar! {
    #[parser(tree = of_tokens)]
    struct Tokens;
    extern char { "a" = 'a' }
    pub rule start { "a" }
}

sentential::grammar! {
    #[parser(tree = of_conditions)]
    struct Conditions;
    token NAME = r"[a-z]+";
    token TYPE = text:NAME if text.len() > 1;
    pub rule start { NAME TYPE }
}

sentential::grammar! {
    #[parser(tree)]
    struct Unnamed;
    pub rule start { "a" }
}

fn main() {}
