sentential::grammar! {
    struct P;
    token NUM = r"[0-9]+";
    pub rule expression -> usize {
        n:num => n.len(),
        "(" e:expresion ")" => e + 1,
        statement => 0,
    }
}

fn main() {
    let _: usize = P.parse_expression("1").unwrap();
}
