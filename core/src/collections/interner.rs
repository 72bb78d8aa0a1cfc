//! Numbers the distinct sequences of integers, which the constructions and searches do at each
//! step.
//!
//! The macro runs unoptimised. There, with an `IndexSet<Vec<usize>>` in its place, `sentential
//! check` takes 1.2 times as long on PostgreSQL's grammar, 1.5 times on PHP's under `lr1`, and 1.5
//! times to explain the conflicts of awk's. Anywhere cooler, use `std` or `indexmap`.

const EMPTY: usize = usize::MAX;

pub struct Interner {
    keys: Vec<Vec<usize>>,
    /// Open addressing; a power of two in length and at most half full.
    slots: Vec<usize>,
}

impl Default for Interner {
    fn default() -> Self {
        Self { keys: Vec::new(), slots: vec![EMPTY; 64] }
    }
}

impl Interner {
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn contains(&self, key: &[usize]) -> bool {
        self.slots[find(&self.slots, &self.keys, key)] != EMPTY
    }

    /// Adds `key`, and tells whether it was new.
    pub fn insert(&mut self, key: &[usize]) -> bool {
        self.len() == self.intern(key)
    }

    pub fn key(&self, id: usize) -> &[usize] {
        &self.keys[id]
    }

    /// The number of `key`, which is the count of earlier keys if it is new.
    pub fn intern(&mut self, key: &[usize]) -> usize {
        let (slots, keys) = (self.slots.as_mut_slice(), self.keys.as_slice());
        let slot = find(slots, keys, key);
        if slots[slot] != EMPTY {
            return slots[slot];
        }
        slots[slot] = keys.len();
        self.keys.push(key.to_vec());
        if self.keys.len() * 2 > self.slots.len() {
            self.slots = vec![EMPTY; self.slots.len() * 4];
            for (id, key) in self.keys.iter().enumerate() {
                let slot = find(&self.slots, &self.keys, key);
                self.slots[slot] = id;
            }
        }
        self.keys.len() - 1
    }
}

fn find(slots: &[usize], keys: &[Vec<usize>], key: &[usize]) -> usize {
    let (mut hash, mut index) = (0_u64, 0);
    while index < key.len() {
        hash = (hash ^ hash >> 29 ^ key[index] as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        index += 1;
    }
    let mut slot = (hash >> 32) as usize & (slots.len() - 1);
    while slots[slot] != EMPTY && keys[slots[slot]].as_slice() != key {
        slot = (slot + 1) & (slots.len() - 1);
    }
    slot
}

#[test]
fn each_list_is_numbered_once() {
    // Every list of up to five numbers below five.
    let lists = || {
        (0..=5).flat_map(|length| {
            let digits =
                move |code| Vec::from_iter((0..length).map(|place| code / 5_usize.pow(place) % 5));
            (0..5_usize.pow(length)).map(digits)
        })
    };
    let mut interner = Interner::default();
    assert!(lists().all(|list| !interner.contains(&list) && interner.insert(&list)));
    for (number, list) in lists().enumerate() {
        assert!(interner.contains(&list) && !interner.insert(&list));
        assert_eq!((interner.intern(&list), interner.key(number)), (number, &list[..]));
    }
}
