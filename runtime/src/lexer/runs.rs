//! What direct-coded scanners are made of. Each `run` function gives the position of the first
//! byte that it does not pass.

use super::Input;

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = ONES * 0x80;

/// The byte at `position`. Past the end it is `0xFF`, which UTF-8 never holds. Where bytes
/// do, direct code leaves it to the table scanner.
#[inline(always)]
pub fn byte_at(input: &(impl Input + ?Sized), position: usize) -> u8 {
    let bytes = input.bytes();
    if position < bytes.len() { bytes[position] } else { 0xFF }
}

/// Unpacks the little-endian kinds of the ASCII bytes into a table that any byte can index.
pub const fn kinds_by_byte(packed: &[u8; 256]) -> [u16; 256] {
    let (mut kinds, mut byte) = ([0; 256], 0);
    while byte < 0x80 {
        kinds[byte] = u16::from_le_bytes([packed[2 * byte], packed[2 * byte + 1]]);
        byte += 1;
    }
    kinds
}

/// The text of a token. Ruling out the input's ends first halves the checks that slicing makes.
#[inline]
pub(super) fn text_of(input: &str, start: usize, end: usize) -> &str {
    let bytes = input.as_bytes();
    let starts_character = |at: usize| bytes[at] as i8 >= -0x40;
    if start < end && end < bytes.len() && starts_character(start) && starts_character(end) {
        &input[start..end]
    } else {
        text_at_end(input, start, end)
    }
}

#[cold]
#[inline(never)]
fn text_at_end(input: &str, start: usize, end: usize) -> &str {
    input.get(start..end).unwrap_or_default()
}

/// Passes the bytes whose entry in `table` has a bit of `mask`.
#[inline]
pub fn run_in(
    input: &(impl Input + ?Sized),
    position: usize,
    table: &[u8; 256],
    mask: u8,
) -> usize {
    run_by_bytes(input, position, |byte| table[byte as usize] & mask != 0)
}

/// Passes ASCII letters, digits, `_` and the byte `OTHER`. Where a name ends is hard to predict, so
/// 16 bytes are tested without a branch, in a form that the optimiser turns into vector code.
#[inline(never)]
pub fn run_of_name<const OTHER: u8>(input: &(impl Input + ?Sized), mut position: usize) -> usize {
    let passes = |byte: u8| {
        let is_letter = (byte | 0x20).wrapping_sub(b'a') < 26;
        is_letter | (byte.wrapping_sub(b'0') < 10) | (byte == b'_') | (byte == OTHER)
    };
    while let Some(chunk) = input.bytes().get(position..).and_then(<[u8]>::first_chunk::<16>) {
        let mut stops = *chunk;
        for byte in &mut stops {
            *byte = if passes(*byte) { 0 } else { 0xFF };
        }
        let length = u128::from_le_bytes(stops).trailing_zeros() as usize / 8;
        if length < chunk.len() {
            return position + length;
        }
        position += chunk.len();
    }
    run_by_bytes(input, position, passes)
}

/// Passes the bytes from `LOW` to `HIGH`.
#[inline]
pub fn run_between<const LOW: u8, const HIGH: u8>(
    input: &(impl Input + ?Sized),
    position: usize,
) -> usize {
    run_by_bytes(input, position, |byte| byte.wrapping_sub(LOW) <= HIGH - LOW)
}

/// Passes repeats of `BYTE`, which is ASCII.
#[inline]
pub fn run_of<const BYTE: u8>(input: &(impl Input + ?Sized), position: usize) -> usize {
    run_by_words(input, position, |word| word ^ (ONES * BYTE as u64))
}

/// Passes all bytes but the ASCII bytes `A`, `B` and `C`, and those that are below `BELOW` once
/// the bits of `FLIP` are flipped. A stop that is not needed repeats another, or is zero.
#[inline]
pub fn run_until<const BELOW: u8, const FLIP: u8, const A: u8, const B: u8, const C: u8>(
    input: &(impl Input + ?Sized),
    position: usize,
) -> usize {
    run_by_words(input, position, |word| {
        let below =
            |limit: u8, flip: u8| (word ^ (ONES * flip as u64)).wrapping_sub(ONES * limit as u64);
        let equal = |byte: u8| if byte == 0 && BELOW > 0 { 0 } else { below(1, byte) };
        (below(BELOW, FLIP) | equal(A) | equal(B) | equal(C)) & !word & HIGH_BITS
    })
}

#[inline(always)]
fn run_by_bytes(
    input: &(impl Input + ?Sized),
    mut position: usize,
    passes: impl Fn(u8) -> bool,
) -> usize {
    let bytes = input.bytes();
    while position < bytes.len() {
        if !passes(bytes[position]) {
            return position;
        }
        position += 1;
    }
    bytes.len()
}

/// Reads eight bytes at a time. `stops` sets a bit in the first byte that ends the run and in none
/// before it. Borrows may spoil the later ones.
#[inline(always)]
fn run_by_words(
    input: &(impl Input + ?Sized),
    position: usize,
    stops: impl Fn(u64) -> u64,
) -> usize {
    let mut rest = input.bytes().get(position..).unwrap_or_default();
    while let Some((word, after)) = rest.split_first_chunk() {
        let found = stops(u64::from_le_bytes(*word));
        if found != 0 {
            return input.bytes().len() - rest.len() + found.trailing_zeros() as usize / 8;
        }
        rest = after;
    }
    run_by_bytes(input, input.bytes().len() - rest.len(), |byte| stops(byte.into()) & 0xFF == 0)
}
