//! The loops of direct-coded scanners. Each gives the position of the first byte not in its run.

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = ONES * 0x80;

/// The byte at `position`. Past the end it is `0xFF`, which UTF-8 never holds.
#[inline(always)]
pub fn byte_at(input: &str, position: usize) -> u8 {
    let bytes = input.as_bytes();
    if position < bytes.len() { bytes[position] } else { 0xFF }
}

/// Passes the bytes whose entry in `table` has a bit of `mask`.
#[inline]
pub fn run_in(input: &str, mut position: usize, table: &[u8; 256], mask: u8) -> usize {
    let bytes = input.as_bytes();
    while position < bytes.len() && table[bytes[position] as usize] & mask != 0 {
        position += 1;
    }
    position
}

/// Passes the bytes from `LOW` to `HIGH`, which are ASCII.
#[inline]
pub fn run_between<const LOW: u8, const HIGH: u8>(input: &str, position: usize) -> usize {
    let stops = |word: u64| {
        word.wrapping_sub(ONES * LOW as u64) | word.wrapping_add(ONES * (0x7F - HIGH) as u64) | word
    };
    run_by_words(input, position, stops)
}

/// Passes all bytes but those below `BELOW` and the ASCII bytes `A`, `B` and `C`. A stop that is
/// not needed repeats another.
#[inline]
pub fn run_until<const BELOW: u8, const A: u8, const B: u8, const C: u8>(
    input: &str,
    position: usize,
) -> usize {
    let stops = |word: u64| {
        let equal = |byte: u8| (word ^ (ONES * byte as u64)).wrapping_sub(ONES);
        (word.wrapping_sub(ONES * BELOW as u64) | equal(A) | equal(B) | equal(C)) & !word
    };
    run_by_words(input, position, stops)
}

/// Reads eight bytes at a time. `stops` sets the high bit of the first byte that ends the run and
/// of none before it. Carries may spoil the later ones.
#[inline(always)]
fn run_by_words(input: &str, mut position: usize, stops: impl Fn(u64) -> u64) -> usize {
    let bytes = input.as_bytes();
    while let Some(word) = bytes.get(position..).and_then(<[u8]>::first_chunk) {
        let found = stops(u64::from_le_bytes(*word)) & HIGH_BITS;
        if found != 0 {
            return position + found.trailing_zeros() as usize / 8;
        }
        position += 8;
    }
    while position < bytes.len() && stops(bytes[position] as u64) & 0x80 == 0 {
        position += 1;
    }
    position
}
