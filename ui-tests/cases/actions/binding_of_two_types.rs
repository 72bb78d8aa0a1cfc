sentential::grammar! {
    struct P;
    token NUM: u8 = "1" => 1;
    pub rule start -> u8 { ("a" x:NUM | "b" x:"c") => x }
}

fn main() {}
