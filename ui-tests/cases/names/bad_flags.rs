sentential::grammar! {
    struct P;
    flag STRICT, LOOSE, STRICT;
    token NAME = r"[a-z]+";
    pub rule start { item<+STRIKT> item<+OTHER> item<+LOOSE, -LOOSE> NAME<+LOOSE> any<NAME, +LOOSE> late }
    rule late { list<+LOOSE, item> }
    rule list<T> { T* }
    #[when(LOOSE)]
    rule item {
        #[when(not(LOOSE, STRICT))] "1",
        #[when(either(LOOSE))] "2",
        #[when(LOOSE STRICT)] "3",
        #[when] "4",
    }
}

fn main() {}
