sentential::grammar! {
    struct P;
    token A: u8 = "a";
    token B = t:"b" => t.len();
    token C = t:"c";
    token D: u8 = t@at:"d" => 1;
    token E = e;
    token F = "";
    pub token G = "g";
    skip r"/\*" .. "*/";
    pub rule start { A B C D E F G }
}

fn main() {}
