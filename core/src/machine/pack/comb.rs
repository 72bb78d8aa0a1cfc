//! Row displacement (Tarjan and Yao): sparse rows share one array, each from its own base.
//!
//! A cell holds its column beside its value. No two different rows have one base, so a cell whose
//! column matches a lookup belongs to the row that was asked.

use crate::collections::order_by_key;
use std::collections::BTreeMap;

/// Columns with their values, sorted by column.
pub(super) type Entries = Vec<(u16, u16)>;

/// The column of an unused cell, which no token, marker or state has.
const VACANT: u16 = super::MAX_ENTRIES as u16;

/// The base of each row, and the cells.
pub(super) fn overlay(rows: &[Entries]) -> (Vec<u32>, Entries) {
    // Full rows go first, and sparse ones fill the gaps.
    let order = order_by_key(rows, |it| std::cmp::Reverse(it.len()));

    let mut comb = Comb::default();
    let mut bases = vec![0; rows.len()];
    let mut placed = BTreeMap::new();
    let (mut previous_size, mut previous_base) = (0, 0);
    for index in order {
        let row = &rows[index];
        let twin = *placed.entry(fingerprint(row)).or_insert_with(|| index);
        if twin != index && rows[twin] == *row {
            bases[index] = bases[twin];
            continue;
        }
        // A row seldom fits where one of its size did not, and looking again would be quadratic.
        let from = if row.len() == previous_size { previous_base } else { 0 };
        (previous_size, previous_base) = (row.len(), comb.place(row, from));
        bases[index] = previous_base as u32;
    }
    (bases, comb.cells)
}

fn fingerprint(row: &[(u16, u16)]) -> u64 {
    let (mut hash, mut index) = (0_u64, 0);
    while index < row.len() {
        let entry = (row[index].0 as u64) << 16 | row[index].1 as u64;
        hash = (hash ^ hash >> 29 ^ entry).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        index += 1;
    }
    hash
}

#[derive(Default)]
struct Comb {
    cells: Vec<(u16, u16)>,
    used_cells: Vec<u64>,
    used_bases: Vec<u64>,
}

impl Comb {
    fn place(&mut self, row: &[(u16, u16)], from: usize) -> usize {
        let width = row.last().map_or(0, |&(column, _)| column as usize + 1);
        let words = (self.cells.len().max(self.used_bases.len() * 64) + width) / 64 + 3;
        self.used_cells.resize(words.max(self.used_cells.len()), 0);
        let base = self.first_fit(row, from / 64);

        self.used_bases.resize(self.used_bases.len().max(base / 64 + 1), 0);
        self.used_bases[base / 64] |= 1 << (base % 64);
        self.cells.resize(self.cells.len().max(base + width), (VACANT, 0));
        let (cells, used) = (&mut self.cells[..], &mut self.used_cells[..]);
        for &(column, value) in row {
            let at = base + column as usize;
            cells[at] = (column, value);
            used[at / 64] |= 1 << (at % 64);
        }
        base
    }

    /// Tries 64 bases at a time.
    fn first_fit(&self, row: &[(u16, u16)], mut word: usize) -> usize {
        let (used, bases) = (&self.used_cells[..], &self.used_bases[..]);
        loop {
            let mut collisions = if word < bases.len() { bases[word] } else { 0 };
            let mut index = 0;
            while collisions != u64::MAX && index < row.len() {
                let column = row[index].0 as usize;
                let (at, shift) = (word + column / 64, column % 64);
                collisions |= used[at] >> shift | used[at + 1] << 1 << (63 - shift);
                index += 1;
            }
            if collisions != u64::MAX {
                return word * 64 + collisions.trailing_ones() as usize;
            }
            word += 1;
        }
    }
}
