//! Sets of bytes, and the cheapest code that tests or passes each.

use crate::spelling::{name, number, primitive};
use proc_macro2::{Literal, TokenStream};

/// A set with more ranges than this is looked up in a table.
const MAX_COMPARED_RANGES: usize = 2;
/// The runtime's `run_until` looks for this many single bytes.
const MAX_STOP_BYTES: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet {
    /// A bit for each ASCII byte.
    pub ascii: u128,
    /// Whether it holds the bytes of all other characters. `0xFF`, the end, is in no set.
    pub wide: bool,
}

impl ByteSet {
    pub const WIDE: Self = Self { ascii: 0, wide: true };

    pub fn is_empty(self) -> bool {
        self.ascii == 0 && !self.wide
    }

    pub fn union(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, wide: self.wide || other.wide }
    }

    pub fn without(self, other: Self) -> Self {
        Self { ascii: self.ascii & !other.ascii, wide: self.wide && !other.wide }
    }

    fn ranges(self) -> Vec<(u8, u8)> {
        let (mut ranges, mut rest) = (Vec::new(), self.ascii);
        while rest != 0 {
            let first = rest.trailing_zeros();
            let end = first + (rest >> first).trailing_ones();
            ranges.push((first as u8, (end - 1) as u8));
            rest &= u128::MAX.checked_shl(end).unwrap_or(0);
        }
        match ranges.last_mut() {
            Some((_, last @ 0x7F)) if self.wide => *last = 0xFE,
            _ if self.wide => ranges.push((0x80, 0xFE)),
            _ => {}
        }
        ranges
    }

    /// A `match` pattern for the set, which is not empty.
    pub fn pattern(self) -> TokenStream {
        let ranges = self.ranges().into_iter().map(|(first, last)| {
            let (low, high) = (Literal::byte_character(first), Literal::byte_character(last));
            if first == last { code!(#low) } else { code!(#low..=#high) }
        });
        code!(#(#ranges)|*)
    }

    pub fn contains(self, byte: u8) -> bool {
        if byte < 0x80 { self.ascii >> byte & 1 == 1 } else { self.wide }
    }

    /// The highest byte, if the set has any.
    pub fn highest(self) -> Option<u8> {
        self.ranges().last().map(|range| range.1)
    }

    /// For the bytes of a name and at most one more, such as `$` or `-`, the parameter of
    /// `run_of_name`.
    fn beside_name(self) -> Option<u8> {
        let in_name = (0..0x80_u8).filter(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
        let others = self.ascii ^ in_name.map(|byte| 1 << byte).sum::<u128>();
        let other = if others == 0 { b'_' } else { others.trailing_zeros() as u8 };
        (!self.wide && others.count_ones() <= 1 && self.contains(other)).then_some(other)
    }

    /// For a set that lacks only the lowest bytes and a few more, the parameters of `run_until`.
    fn stops(self) -> Option<[u8; 2 + MAX_STOP_BYTES]> {
        let (mut below, mut flip) = (self.ascii.trailing_zeros() as u8, 0);
        let mut singles: Vec<u8> = (below..0x80).filter(|&byte| !self.contains(byte)).collect();
        // Flipping low bits keeps the lowest bytes low, and can bring one more stop next to them.
        if below.is_power_of_two() && singles.first().is_some_and(|&stop| stop / 2 < below) {
            (below, flip) = (below + 1, singles.remove(0) ^ below);
        }
        let filler = if below > 0 { 0 } else { *singles.first()? };
        let stop = |index: usize| singles.get(index).copied().unwrap_or(filler);
        let fits = self.wide && singles.len() <= MAX_STOP_BYTES;
        fits.then(|| [below, flip, stop(0), stop(1), stop(2)])
    }
}

/// Writes tests of `__byte` and loops over `__input`, and keeps the tables that they use.
pub struct ByteTests {
    private: TokenStream,
    /// Eight sets share a table, with a bit each.
    tabled: Vec<ByteSet>,
}

impl ByteTests {
    pub fn new(private: &TokenStream) -> Self {
        Self { private: private.clone(), tabled: Vec::new() }
    }

    fn table(&mut self, set: ByteSet) -> (proc_macro2::Ident, Literal) {
        let index = self.tabled.iter().position(|&known| known == set).unwrap_or_else(|| {
            self.tabled.push(set);
            self.tabled.len() - 1
        });
        (name("__SENTENTIAL_BYTES_", index / 8), number(1 << (index % 8)))
    }

    /// A condition that holds if `__byte` is in `set`.
    pub fn lookup(&mut self, set: ByteSet) -> TokenStream {
        let ((table, mask), usize) = (self.table(set), primitive("usize"));
        code!(#table[__byte as #usize] & #mask != 0)
    }

    /// The head of an arm of `match __byte`.
    pub fn arm(&mut self, set: ByteSet) -> TokenStream {
        if set.ranges().len() <= MAX_COMPARED_RANGES {
            return set.pattern();
        }
        let lookup = self.lookup(set);
        code!(_ if #lookup)
    }

    /// The position of the first byte from `__at` on that is not in `set`.
    pub fn run(&mut self, set: ByteSet) -> TokenStream {
        let private = self.private.clone();
        if let Some(stops) = set.stops() {
            code!(#private::run_until::<#(#stops),*>(__input, __at))
        } else if let Some(other) = set.beside_name() {
            code!(#private::run_of_name::<#other>(__input, __at))
        } else if let [(low, high)] = set.ranges()[..] {
            code!(#private::run_between::<#low, #high>(__input, __at))
        } else {
            let (table, mask) = self.table(set);
            code!(#private::run_in(__input, __at, #table, #mask))
        }
    }

    pub fn items(&self) -> TokenStream {
        let mut tables = vec![[0_u8; 256]; self.tabled.len().div_ceil(8)];
        for (index, set) in self.tabled.iter().enumerate() {
            for (first, last) in set.ranges() {
                for byte in first..=last {
                    tables[index / 8][usize::from(byte)] |= 1 << (index % 8);
                }
            }
        }
        let u8 = primitive("u8");
        let items = tables.iter().enumerate().map(|(index, table)| {
            let (name, table) = (name("__SENTENTIAL_BYTES_", index), Literal::byte_string(table));
            code!(const #name: &[#u8; 256] = #table;)
        });
        items.collect()
    }
}
