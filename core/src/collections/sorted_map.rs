//! A map kept as a sorted list.

use std::cmp::Ordering;

/// Adding a key moves all the greater ones. That suits maps about as large as a grammar, not the
/// states that a search has seen.
#[derive(Clone)]
pub struct SortedMap<K, V> {
    entries: Vec<(K, V)>,
}

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new() }
    }
}

impl<K: Ord, V> SortedMap<K, V> {
    pub fn get(&self, key: &K) -> Option<&V> {
        let (place, is_known) = self.find(key);
        if is_known { Some(&self.entries[place].1) } else { None }
    }

    pub fn get_or_insert_with(&mut self, key: K, new: impl FnOnce() -> V) -> &mut V {
        let (place, is_known) = self.find(&key);
        if !is_known {
            self.entries.insert(place, (key, new()));
        }
        &mut self.entries[place].1
    }

    pub fn insert(&mut self, key: K, value: V) {
        match self.find(&key) {
            (place, true) => self.entries[place].1 = value,
            (place, false) => self.entries.insert(place, (key, value)),
        }
    }

    /// In order of key.
    pub fn entries(&self) -> &[(K, V)] {
        &self.entries
    }

    pub fn into_entries(self) -> Vec<(K, V)> {
        self.entries
    }

    /// Where `key` belongs, and whether it is there.
    fn find(&self, key: &K) -> (usize, bool) {
        let entries = self.entries.as_slice();
        let (mut low, mut high) = (0, entries.len());
        while low < high {
            let middle = (low + high) / 2;
            match entries[middle].0.cmp(key) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return (middle, true),
                Ordering::Greater => high = middle,
            }
        }
        (low, false)
    }
}
