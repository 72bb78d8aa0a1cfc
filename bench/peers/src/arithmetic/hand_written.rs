//! Recursive descent on bytes, with one call for each pair of parentheses.

use bench_common::arithmetic::{mix, number};

pub fn parse(text: &str) -> Option<i64> {
    let mut rest = skip_blanks(text.as_bytes());
    let mut checksum = 0;
    while !rest.is_empty() {
        checksum = mix(checksum, sum(&mut rest, b';')?);
    }
    Some(checksum)
}

#[inline(always)]
fn skip_blanks(mut rest: &[u8]) -> &[u8] {
    while let [b' ' | b'\t' | b'\r' | b'\n', after @ ..] = rest {
        rest = after;
    }
    rest
}

/// Reads an expression and the `closer` after it.
fn sum(input: &mut &[u8], closer: u8) -> Option<i64> {
    let mut rest = *input;
    let (mut total, mut product) = (0_i64, 1_i64);
    loop {
        product = product.wrapping_mul(operand(&mut rest)?);
        let (&operator, after) = rest.split_first()?;
        rest = skip_blanks(after);
        if operator == b'*' {
            continue;
        }
        total = total.wrapping_add(product);
        product = match operator {
            b'+' => 1,
            b'-' => -1,
            _ => {
                *input = rest;
                return (operator == closer).then_some(total);
            }
        };
    }
}

#[inline(always)]
fn operand(rest: &mut &[u8]) -> Option<i64> {
    let mut sign = 1_i64;
    loop {
        match rest.split_first()? {
            (b'0'..=b'9', after) => {
                let length = 1 + after.iter().take_while(|byte| byte.is_ascii_digit()).count();
                let (digits, after) = rest.split_at(length);
                *rest = skip_blanks(after);
                return Some(sign.wrapping_mul(number(digits)));
            }
            (b'(', after) => {
                let mut inner = skip_blanks(after);
                let value = sum(&mut inner, b')')?;
                *rest = inner;
                return Some(sign.wrapping_mul(value));
            }
            (b'-', after) => (sign, *rest) = (-sign, skip_blanks(after)),
            _ => return None,
        }
    }
}
