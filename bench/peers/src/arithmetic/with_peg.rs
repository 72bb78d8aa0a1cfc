//! rust-peg on bytes, with `precedence!`.

use bench_common::arithmetic::{mix, number};

pub fn parse(text: &str) -> Option<i64> {
    arithmetic::program(text.as_bytes()).ok()
}

peg::parser! {
    grammar arithmetic() for [u8] {
        // The checksum is kept in a variable, because a repetition with values collects them.
        pub rule program() -> i64
            = checksum:({ std::cell::Cell::new(0) }) _
              (value:expr() ";" _ { checksum.set(mix(checksum.get(), value)) })*
            { checksum.get() }

        rule expr() -> i64 = precedence! {
            l:(@) "+" _ r:@ { l.wrapping_add(r) }
            l:(@) "-" _ r:@ { l.wrapping_sub(r) }
            --
            l:(@) "*" _ r:@ { l.wrapping_mul(r) }
            --
            value:operand() { value }
        }

        rule operand() -> i64
            = digits:$([b'0'..=b'9']+) _ { number(digits) }
            / "(" _ value:expr() ")" _ { value }
            / "-" _ value:operand() { value.wrapping_neg() }

        rule _ = [b' ' | b'\t' | b'\r' | b'\n']*
    }
}
