fn scaled(text: &str, factor: i32) -> i32 {
    let offset = 1;
    let n = 2;
    sentential::grammar! {
        struct P;
        pub rule number -> i32 { "x" => factor * [1].map(|n| n)[0], n:number "+" => n + offset }
    }
    P.parse_number(text).unwrap() + n
}

fn main() {}
