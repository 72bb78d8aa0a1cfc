//! The choices that the engine's loop or direct code is to make at the coming forks.

use super::bits::Bits;
use alloc::vec::Vec;

/// While a route has choices left, the lookahead has seen the tokens up to the last of them taken.
#[derive(Default)]
pub(crate) struct Route {
    next: Bits,
    /// The bits after those, the last word first. No word is empty.
    later: Vec<Bits>,
}

impl Route {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.next == Bits::EMPTY && self.later.is_empty()
    }

    /// Takes the choice for the next fork.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<u16> {
        let mut choice = 0;
        loop {
            if self.next == Bits::EMPTY {
                self.next = self.later.pop()?;
            }
            let goes_on = self.next.starts_with_one();
            self.next = self.next.without(1);
            if !goes_on {
                return Some(choice);
            }
            choice += 1;
        }
    }

    /// All the choices, if they fit in one word.
    pub(super) fn as_word(&self) -> Option<Bits> {
        self.later.is_empty().then_some(self.next)
    }

    /// Gives an empty route these choices.
    #[inline(always)]
    pub(super) fn set(&mut self, bits: Bits) {
        self.next = bits;
    }

    pub(super) fn clear(&mut self) {
        self.next = Bits::EMPTY;
        self.later.clear();
    }

    #[inline(always)]
    pub(super) fn prepend(&mut self, bits: Bits) {
        self.next = bits.joined(self.next).unwrap_or_else(|| {
            self.later.push(self.next);
            bits
        });
    }

    pub(super) fn prepend_choice(&mut self, choice: u16) {
        let (last, earlier) = Bits::of_choice(choice);
        [last].into_iter().chain(earlier).for_each(|bits| self.prepend(bits));
    }
}
