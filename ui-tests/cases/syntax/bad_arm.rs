sentential::grammar! {
    struct P;
    pub rule start {
        "a" | "b",
        "c" { () },
        "d" ["e"],
        => (),
        'f',
        "g" ** => (),
        ("h" => ()),
        ("i" | ),
        "j" =>,
        "k" @at => (),
        @at:"l" => (),
    }
}

fn main() {}
