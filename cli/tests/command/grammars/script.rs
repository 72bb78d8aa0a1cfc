sentential::grammar! {
    struct Script;

    skip r"\s+";
    token ID = r"[a-z]+";
    #[implied(new_line, "}", end)]
    token AUTO;
    flag NO_IN;
    left "in";
    left "++" "." "[";

    pub rule program { statement* }
    #[inline] rule semicolon { ";", AUTO }
    rule statement {
        "{" statement* "}",
        !("{" | "async" "fn") expr semicolon,
        "async" "fn" ID,
        "return" (#[same_line] expr)? semicolon,
        "if" ID statement !"else",
        "if" ID statement "else" statement,
        "for" target<+NO_IN> "in" expr ";",
    }
    rule target { expr }
    rule expr {
        ID,
        "async" "fn"?,
        "{" "}",
        #[when(not(NO_IN))] expr "in" expr,
        expr #[same_line] "++",
        expr #[joined] "[" expr<-NO_IN> "]",
        expr "." any<ID>,
    }
}
