sentential::grammar! {
    struct P;
    token BREAK = r"\n|$";
    pub rule lines { ("a" ("\r" | EOF))* BREAK }
}

fn main() {}
