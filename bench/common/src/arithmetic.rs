//! The arithmetic language: statements such as `1 + -2 * (3 - 4);` in wrapping 64-bit integers.

use std::fmt::Write;

use fastrand::Rng;

const SEED: u64 = 1;
const MAX_NESTING: u32 = 4;

/// The value of a run of decimal digits.
#[inline]
pub fn number(digits: &[u8]) -> i64 {
    digits.iter().fold(0, |n: i64, digit| n.wrapping_mul(10).wrapping_add(i64::from(digit - b'0')))
}

/// Folds a statement's value into the program's checksum.
#[inline]
pub fn mix(checksum: i64, value: i64) -> i64 {
    checksum.wrapping_mul(31).wrapping_add(value)
}

/// At least `bytes` of random statements, the same on every run.
pub fn random_statements(bytes: usize) -> String {
    let mut random = Rng::with_seed(SEED);
    let mut text = String::new();
    while text.len() < bytes {
        write_expr(&mut text, &mut random, 0);
        text.push_str(";\n");
    }
    text
}

fn write_expr(text: &mut String, random: &mut Rng, nesting: u32) {
    write_operand(text, random, nesting);
    for _ in 0..random.u32(1..=3) {
        text.push_str([" + ", " - ", " * ", "*"][random.u32(0..4) as usize]);
        write_operand(text, random, nesting);
    }
}

fn write_operand(text: &mut String, random: &mut Rng, nesting: u32) {
    if random.u32(0..10) == 0 {
        text.push('-');
    }
    if nesting < MAX_NESTING && random.u32(0..4) == 0 {
        text.push('(');
        write_expr(text, random, nesting + 1);
        text.push(')');
    } else {
        let limit = 10_u32.pow(random.u32(1..=5));
        write!(text, "{}", random.u32(0..limit)).expect("a string takes any text");
    }
}
