#![deny(warnings)]

sentential::grammar! {
    struct P;
    #[allow(unused_mut)] token N: u8 = "n" => { let mut n = 0; n };
    pub rule start -> u8 {
        N,
        "a"? name:r"[0-9]+" "b"? => 1,
        #[allow(unused_variables)] name:"c" => 2,
        #[expect(unused_variables)] name:"d" => 3,
    }
}

fn main() {
    P.parse_start("c").unwrap();
}
