sentential::grammar! {
    struct P;
    token ID = r"[a-z]+";
    pub rule stmt {
        "if" ID stmt,
        "if" ID stmt "else" stmt,
        ID ";",
    }
}

fn main() {}
