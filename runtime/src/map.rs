//! A small hash table, since `alloc` has none.

use alloc::vec::Vec;

const FIRST_CAPACITY: usize = 64;

type Key = (u64, u64);

#[derive(Debug, Default)]
pub(crate) struct Map {
    /// Open addressing. A slot is an index into `entries` plus one, or zero.
    slots: Vec<u32>,
    entries: Vec<Key>,
}

impl Map {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.slots.truncate(FIRST_CAPACITY);
        self.slots.fill(0);
    }

    /// The key's number, counting in order of first appearance, and whether it is new.
    pub fn intern(&mut self, key: Key) -> (usize, bool) {
        if self.entries.len() * 2 >= self.slots.len() {
            self.grow();
        }
        let slot = self.find(key);
        let is_new = self.slots[slot] == 0;
        if is_new {
            self.entries.push(key);
            self.slots[slot] = self.entries.len() as u32;
        }
        (self.slots[slot] as usize - 1, is_new)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn key(&self, number: usize) -> Key {
        self.entries[number]
    }

    fn find(&self, key: Key) -> usize {
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
        let hash = (key.0.wrapping_mul(ODD).rotate_left(26) ^ key.1).wrapping_mul(ODD);
        let mut slot = (hash >> (64 - self.slots.len().trailing_zeros())) as usize;
        while self.slots[slot] != 0 && self.entries[self.slots[slot] as usize - 1] != key {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    fn grow(&mut self) {
        let capacity = (self.slots.len() * 4).max(FIRST_CAPACITY);
        self.slots.clear();
        self.slots.resize(capacity, 0);
        for index in 0..self.entries.len() {
            let slot = self.find(self.entries[index]);
            self.slots[slot] = index as u32 + 1;
        }
    }
}
