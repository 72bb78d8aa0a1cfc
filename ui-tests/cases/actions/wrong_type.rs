sentential::grammar! {
    struct P;
    token NUM: u32 = text:r"[0-9]+" => text;
    pub rule sum -> u32 {
        l:sum "+" r:NUM => l + r > 0,
        NUM,
    }
}

fn main() {
    let _: u32 = P.parse_sum("1").unwrap();
}
