//! JSON with comments, as a syntax tree.

sentential::grammar! {
    /// A parser that has no actions, as only its trees are wanted.
    #[parser(tree = syntax)]
    pub struct Json;

    skip r"[ \t\r\n]+";
    skip LINE_COMMENT = r"//[^\r\n]*";
    skip BLOCK_COMMENT = "/*" .. "*/";
    #[name = "number"]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    #[name = "string"]
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    #[name = "value"]
    pub rule value {
        #[node(Scalar)] ("null" | "true" | "false" | NUMBER | STRING),
        #[node(Array)] "[" items:value ** "," "]",
        #[node(Object)] "{" members:member ** "," "}",
    }

    rule member { key:STRING ":" value:value }
}
