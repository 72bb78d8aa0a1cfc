sentential::grammar! {
    #[parser(tree = syntax)]
    struct P;
    token INVALID = "?";
    pub rule start { node:root item let_stmt INVALID }
    rule root { #[node(Marked)] "a", "b" }
    rule item { #[node(LetStmt)] "c" }
    rule let_stmt { "d" }
}

fn main() {
    // The module is there all the same.
    let _ = syntax::Start::find(P.tree_start("").root());
}
