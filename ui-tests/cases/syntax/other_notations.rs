sentential::grammar! {
    struct P;
    pub rule start {
        <x:start> "a" => (),
        ["b"] "c",
        "d" -> (),
        "e" start %prec NEG,
        %empty,
        "f" % ",",
        "g" #[prec(NEG)],
        "h".."k",
        "l";
    }
}

fn main() {}
