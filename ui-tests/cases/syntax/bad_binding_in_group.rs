sentential::grammar! {
    struct P;
    pub rule start { a b c d e f g }
    rule a { all:("a" x:"b")? => () }
    rule b { "a" ++ (x:",") => () }
    rule c { list<x:"a"> => () }
    rule d { ("a" (x, y):pair)? => () }
    rule e { ("a" x:"b")? }
    rule f { x:"a" ("b" x:"c")? => () }
    rule g { (x:"a" x:"b" | x:"c") => () }
    rule list<T> { T* }
    rule pair -> (u8, u8) { "p" => (1, 2) }
}

fn main() {}
