sentential::grammar! {
    struct P;
    pub rule list { mark list "x", "y" }
    rule mark { #[prefer(reduce)] () }
}

fn main() {}
