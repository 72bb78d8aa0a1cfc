sentential::grammar! {
    struct P;
    skip COMMENT = r"#.*";
    skip all = " ";
    left COMMENT;
    pub rule all { "a" COMMENT }
}

fn main() {}
