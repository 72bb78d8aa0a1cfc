//! The choices at forks as a string of bits.
//!
//! Choice `n` is `n` ones and a zero. Forks mostly have two choices, so a word holds about twenty of
//! them, and the string that has a zero at the first difference is the one with the lower choice.

use core::cmp::Ordering;

/// Up to [`Bits::CAPACITY`] bits, the first one lowest. A one above them marks their end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bits(u32);

impl Default for Bits {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Bits {
    pub const EMPTY: Self = Self(1);
    const CAPACITY: u32 = 31;
    const ALL_ONES: Self = Self(u32::MAX);

    /// The bits of a choice, the last ones first. Only a choice among very many needs several words.
    #[inline(always)]
    pub fn of_choice(choice: u16) -> (Self, impl Iterator<Item = Self>) {
        let (words, ones) =
            (u32::from(choice) / Self::CAPACITY, u32::from(choice) % Self::CAPACITY);
        (Self((3 << ones) - 1), (0..words).map(|_| Self::ALL_ONES))
    }

    #[inline(always)]
    pub fn len(self) -> u32 {
        (self.0 | 1).ilog2()
    }

    #[inline(always)]
    fn widely_joined(self, next: Self) -> u64 {
        (u64::from(next.0 - 1) << self.len()) + u64::from(self.0)
    }

    /// These bits and then the `next`, if they fit.
    #[inline(always)]
    pub fn joined(self, next: Self) -> Option<Self> {
        u32::try_from(self.widely_joined(next)).ok().map(Self)
    }

    /// These bits and then as many of the `next` as fit.
    #[inline(always)]
    pub fn filled_from(self, next: Self) -> Self {
        self.joined(next).unwrap_or(Self(self.widely_joined(next) as u32 | 1 << Self::CAPACITY))
    }

    /// All but the first `count` bits, of which there must be so many.
    #[inline(always)]
    pub fn without(self, count: u32) -> Self {
        Self(self.0 >> count)
    }

    #[inline(always)]
    pub fn starts_with_one(self) -> bool {
        self.0 & 1 == 1
    }

    /// The order at the first difference, unless one string is the start of the other.
    #[inline(always)]
    pub fn difference(self, other: Self) -> Option<Ordering> {
        let at = (self.0 ^ other.0).trailing_zeros();
        (at < self.len().min(other.len())).then(|| (self.0 >> at & 1).cmp(&(other.0 >> at & 1)))
    }
}
