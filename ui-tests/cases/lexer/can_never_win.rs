sentential::grammar! {
    struct P;
    pub rule start { "a" "b" r"[ab]" }
}

sentential::grammar! {
    struct Q;
    skip "/*" .. "*/";
    pub rule start { r"/\*[a-z]+" }
}

sentential::grammar! {
    struct R;
    pub rule start { r"[a&&b]" }
}

fn main() {}
