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
    struct BothWithoutTree;
    #[with_tree]
    pub rule start { "a" }
}

sentential::grammar! {
    #[parser(tree = of_both)]
    struct Both;
    #[with_tree]
    pub rule start { "a" inner }
    #[with_tree]
    rule inner { "b" }
    pub rule start_with_tree { "c" }
}

sentential::grammar! {
    #[parser(tree)]
    struct Unnamed;
    pub rule start { "a" }
}

fn main() {}
