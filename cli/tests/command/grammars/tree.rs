sentential::grammar! {
    #[parser(tree = syntax)]
    struct Lists;

    skip r"\s+";
    skip COMMENT = r"#.*";
    token NAME = r"[a-z]+";

    pub rule list { "(" items:item* ")" }
    rule item { list, #[node(Word)] name:NAME }
}
