sentential::grammar! {
    struct P;
    pub rule start {
        x:"a",
        x:"b" (y, x):("c"? "d"?) => (),
        @at _@at:"e" => (),
        type:"g" => (),
    }
}

fn main() {}
