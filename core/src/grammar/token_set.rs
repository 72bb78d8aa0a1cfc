//! A dense set of tokens. The macro runs unoptimised, so the loops here avoid iterator chains.

use super::TokenId;
use std::fmt;

/// A set of tokens. Sets that are combined or compared must come from one grammar.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenSet {
    words: Box<[u64]>,
}

impl TokenSet {
    /// An empty set with room for `token_count` tokens.
    pub fn new(token_count: usize) -> Self {
        Self { words: vec![0; token_count.div_ceil(64)].into_boxed_slice() }
    }

    /// Adds `token`, and tells whether it was new.
    #[inline(always)]
    pub fn insert(&mut self, token: TokenId) -> bool {
        let is_new = !self.contains(token);
        self.words[token.index() / 64] |= 1 << (token.index() % 64);
        is_new
    }

    /// Takes `token` out.
    #[inline(always)]
    pub fn remove(&mut self, token: TokenId) {
        self.words[token.index() / 64] &= !(1 << (token.index() % 64));
    }

    pub(crate) fn clear(&mut self) {
        self.words.fill(0);
    }

    /// Takes all of `tokens` out.
    pub(crate) fn remove_all(&mut self, tokens: &[TokenId]) {
        tokens.iter().for_each(|&token| self.remove(token));
    }

    /// Whether `other` has each token of this set.
    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        let mut index = 0;
        while index < self.words.len() && self.words[index] & !other.words[index] == 0 {
            index += 1;
        }
        index == self.words.len()
    }

    /// The set of all `token_count` tokens.
    pub(crate) fn full(token_count: usize) -> Self {
        let mut all = Self::new(token_count);
        (0..token_count).for_each(|index| _ = all.insert(TokenId::new(index)));
        all
    }

    /// Whether `token` is in the set.
    #[inline(always)]
    pub fn contains(&self, token: TokenId) -> bool {
        self.words[token.index() / 64] >> (token.index() % 64) & 1 == 1
    }

    /// Adds the tokens of `other`, and tells whether any was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let (mut index, mut added) = (0, 0);
        while index < self.words.len() {
            added |= other.words[index] & !self.words[index];
            self.words[index] |= other.words[index];
            index += 1;
        }
        added != 0
    }

    /// Keeps only the tokens that `other` has too.
    pub fn intersect_with(&mut self, other: &Self) {
        for index in 0..self.words.len() {
            self.words[index] &= other.words[index];
        }
    }

    /// Takes out the tokens of `other`.
    pub fn subtract(&mut self, other: &Self) {
        for index in 0..self.words.len() {
            self.words[index] &= !other.words[index];
        }
    }

    /// Whether the two sets share a token.
    pub fn intersects(&self, other: &Self) -> bool {
        let mut index = 0;
        while index < self.words.len() && self.words[index] & other.words[index] == 0 {
            index += 1;
        }
        index < self.words.len()
    }

    /// The tokens that are in two or more of this set and the `others`.
    pub(crate) fn overlaps<'a>(&self, others: impl IntoIterator<Item = &'a Self>) -> Self {
        let (mut taken, mut overlaps) = (self.clone(), self.clone());
        overlaps.subtract(self);
        for set in others {
            if set.intersects(&taken) {
                let mut again = set.clone();
                again.intersect_with(&taken);
                overlaps.union_with(&again);
            }
            taken.union_with(set);
        }
        overlaps
    }

    /// The number of tokens in the set.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether the set has no token.
    pub fn is_empty(&self) -> bool {
        !self.intersects(self)
    }

    /// The tokens, in order of id.
    pub fn iter(&self) -> impl Iterator<Item = TokenId> + '_ {
        let (mut next_word, mut bits) = (0, 0_u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                bits = *self.words.get(next_word)?;
                next_word += 1;
            }
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(TokenId::new((next_word - 1) * 64 + bit))
        })
    }
}

impl fmt::Debug for TokenSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter().map(TokenId::index)).finish()
    }
}
