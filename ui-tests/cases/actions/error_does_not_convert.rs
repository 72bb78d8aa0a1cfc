sentential::grammar! {
    struct P;
    token NUM: u32 = text:r"[0-9]+" => text.parse::<u32>()?;
    pub rule start -> u32 { NUM }
}

fn main() {}
