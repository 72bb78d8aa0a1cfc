sentential::grammar! {
    struct P;
    token MAGIC = b"\x89PNG";
    pub rule all { MAGIC b"a", b'b' }
}

fn main() {}
