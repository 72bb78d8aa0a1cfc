//! rust-peg on bytes, with a rule for each level. `precedence!` measured up to three times slower.

use std::cell::Cell;

use bench_common::arithmetic::{mix, number};

pub fn parse(text: &str) -> Option<i64> {
    arithmetic::program(text.as_bytes()).ok()
}

peg::parser! {
    grammar arithmetic() for [u8] {
        // Running totals are kept in cells, because a repetition with values collects them.
        pub rule program() -> i64
            = checksum:({ Cell::new(0) }) _
              (value:expr() ";" _ { checksum.set(mix(checksum.get(), value)) })*
            { checksum.get() }

        rule expr() -> i64
            = first:product() sum:({ Cell::new(first) })
              ( "+" _ value:product() { sum.update(|sum| sum.wrapping_add(value)) }
              / "-" _ value:product() { sum.update(|sum| sum.wrapping_sub(value)) } )*
            { sum.get() }

        rule product() -> i64
            = l:operand() r:("*" _ r:product() { r })? { l.wrapping_mul(r.unwrap_or(1)) }

        rule operand() -> i64
            = digits:$([b'0'..=b'9']+) _ { number(digits) }
            / "(" _ value:expr() ")" _ { value }
            / "-" _ value:operand() { value.wrapping_neg() }

        rule _ = [b' ' | b'\t' | b'\r' | b'\n']*
    }
}
