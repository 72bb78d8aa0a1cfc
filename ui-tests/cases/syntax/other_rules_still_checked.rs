sentential::grammar! {
    struct P;
    pub rule first -> u8 { "a" $ "b" => 1, "c" => "one" }
    pub rule second -> u8 { first thrid }
    rule third { "d" }
}

fn main() {
    let _: u8 = P.parse_first("c").unwrap();
    let _: Option<u8> = P.recover_second("cd").value;
}
