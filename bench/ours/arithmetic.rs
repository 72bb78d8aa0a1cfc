//! Arithmetic statements, evaluated without allocating.

use bench_common::arithmetic::{mix, number};

sentential::grammar! {
    #[parser(lalr)]
    pub struct Arithmetic;

    skip r"[ \t\r\n]+";
    token NUM: i64 = text:r"[0-9]+" => number(text.as_bytes());

    left "+" "-";
    left "*";
    precedence NEG;

    pub rule program -> i64 {
        () => 0,
        checksum:program value:expr ";" => mix(checksum, value),
    }

    rule expr -> i64 {
        l:expr "+" r:expr => l.wrapping_add(r),
        l:expr "-" r:expr => l.wrapping_sub(r),
        l:expr "*" r:expr => l.wrapping_mul(r),
        #[prec(NEG)] "-" e:expr => e.wrapping_neg(),
        "(" expr ")",
        NUM,
    }
}
