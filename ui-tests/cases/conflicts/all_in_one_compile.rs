sentential::grammar! {
    struct P;
    token NUM: u32 = text:r"[0-9]+" => text.len() as u32;
    pub rule stmt -> u32 {
        "if" s:stmt ("else" stmt)? => s,
        expr ";",
    }
    rule expr -> u32 {
        l:expr "+" r:expr => l + r,
        NUM,
    }
}

// The methods exist, so using them adds no error.
fn main() {
    let _: u32 = P.parse_stmt("1;").unwrap();
    let _: Option<u32> = P.recover_stmt("1").value;
}
