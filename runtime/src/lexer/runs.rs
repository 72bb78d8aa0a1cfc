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

/// Passes the bytes from `LOW` to `HIGH`, one at a time.
#[inline]
pub fn run_between<const LOW: u8, const HIGH: u8>(input: &str, mut position: usize) -> usize {
    let bytes = input.as_bytes();
    while position < bytes.len() && bytes[position].wrapping_sub(LOW) <= HIGH - LOW {
        position += 1;
    }
    position
}

/// Passes repeats of `BYTE`, which is ASCII.
#[inline]
pub fn run_of<const BYTE: u8>(input: &str, position: usize) -> usize {
    run_by_words(input, position, |word| word ^ (ONES * BYTE as u64))
}

/// Passes all bytes but the ASCII bytes `A`, `B` and `C`, and those that are below `BELOW` once
/// the bits of `FLIP` are flipped. A stop that is not needed repeats another, or is zero.
#[inline]
pub fn run_until<const BELOW: u8, const FLIP: u8, const A: u8, const B: u8, const C: u8>(
    input: &str,
    position: usize,
) -> usize {
    run_by_words(input, position, |word| {
        let below =
            |limit: u8, flip: u8| (word ^ (ONES * flip as u64)).wrapping_sub(ONES * limit as u64);
        let equal = |byte: u8| if byte == 0 && BELOW > 0 { 0 } else { below(1, byte) };
        (below(BELOW, FLIP) | equal(A) | equal(B) | equal(C)) & !word & HIGH_BITS
    })
}

/// Reads eight bytes at a time. `stops` sets a bit in the first byte that ends the run and in none
/// before it. Borrows may spoil the later ones.
#[inline(always)]
fn run_by_words(input: &str, mut position: usize, stops: impl Fn(u64) -> u64) -> usize {
    let bytes = input.as_bytes();
    while position < bytes.len() {
        let Some(word) = bytes[position..].first_chunk() else {
            return run_to_end(bytes, position, stops);
        };
        let found = stops(u64::from_le_bytes(*word));
        if found != 0 {
            return position + found.trailing_zeros() as usize / 8;
        }
        position += 8;
    }
    position
}

#[cold]
#[inline(never)]
fn run_to_end(bytes: &[u8], mut position: usize, stops: impl Fn(u64) -> u64) -> usize {
    while position < bytes.len() && stops(bytes[position].into()) & 0xFF == 0 {
        position += 1;
    }
    position
}
