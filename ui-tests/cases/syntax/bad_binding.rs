sentential::grammar! {
    struct P;
    pub rule start {
        x:"a",
        x:"b" (y, x):("c"? "d"?) => (),
        @at _@at:"e" => (),
        ("," x:"f")? => (),
        type:"g" => (),
    }
}

fn main() {}
