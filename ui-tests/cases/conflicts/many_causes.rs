sentential::grammar! {
    struct P;
    pub rule item { a, b, c, d, e, f, g, h, i, j, k, l }
    rule a { "a" a "else"?, "a" }
    rule b { "b" b "else"?, "b" }
    rule c { "c" c "else"?, "c" }
    rule d { "d" d "else"?, "d" }
    rule e { "e" e "else"?, "e" }
    rule f { "f" f "else"?, "f" }
    rule g { "g" g "else"?, "g" }
    rule h { "h" h "else"?, "h" }
    rule i { "i" i "else"?, "i" }
    rule j { "j" j "else"?, "j" }
    rule k { "k" k "else"?, "k" }
    rule l { "l" l "else"?, "l" }
}

fn main() {}
