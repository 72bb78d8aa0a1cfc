sentential::grammar! {
    struct P;
    pub rule half ->
    pub rule expr -> i64 { "1" => 1, "(" e:expr h:half ")" => e + h.len() }
}

fn main() {
    let _: i64 = P.parse_expr("1").unwrap() + P.parse_half("").unwrap();
}
