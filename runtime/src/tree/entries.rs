//! How a tree is stored: its nodes and tokens in one array, in preorder, at 12 bytes each.

use crate::values::unlikely;
use alloc::boxed::Box;
use alloc::vec::Vec;

// The flags of an entry, above its field and the bit of a separator.
pub(super) const NODE: u16 = 0x8000;
/// It lies between the grammar's symbols: trivia, or an `Error` node that no arm asked for.
pub(super) const GAP: u16 = 0x4000;
/// It is empty, and may lie on either side of a gap: a missing token, or a node with only such.
pub(super) const FLOATING: u16 = 0x2000;
pub(super) const MISSING: u16 = 0x1000;

/// Stands for a distance that is too great for an entry.
const FAR: u16 = u16::MAX;

/// An entry as plain numbers, which can be allocated zeroed.
pub(super) type Packed = [u32; 3];

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// It ends where the entry after its descendants starts.
    pub start: u32,
    pub kind: u16,
    pub flags: u16,
    /// How many entries it has, with its descendants, and how far back its parent is.
    size: u16,
    up: u16,
}

impl Entry {
    #[inline(always)]
    pub fn pack((start, kind, flags): (u32, u16, u16), size: u32, up: u32) -> Packed {
        [start, u32::from(kind) | u32::from(flags) << 16, size | up << 16]
    }

    #[inline(always)]
    fn unpack([start, head, distances]: Packed) -> Self {
        let halves = |word: u32| (word as u16, (word >> 16) as u16);
        let ((kind, flags), (size, up)) = (halves(head), halves(distances));
        Self { start, kind, flags, size, up }
    }

    /// Whether an entry is sure to hold both distances.
    #[inline(always)]
    pub fn is_near(size: u32, up: u32) -> bool {
        size | up < FAR.into()
    }
}

#[derive(Clone)]
pub(super) struct Entries {
    all: Box<[Packed]>,
    /// By index, the size and the distance to the parent where the entry has [`FAR`].
    far: Box<[(u32, u32, u32)]>,
}

/// Entries that are written in any order.
pub(super) struct Filling {
    all: Box<[Packed]>,
    far: Vec<(u32, u32, u32)>,
}

impl Filling {
    #[inline(always)]
    pub fn new(count: usize) -> Self {
        Self { all: alloc::vec![[0; 3]; count].into(), far: Vec::new() }
    }

    /// For entries that are near.
    pub fn all_mut(&mut self) -> &mut [Packed] {
        &mut self.all
    }

    #[inline(always)]
    pub fn put(&mut self, index: u32, head: (u32, u16, u16), mut size: u32, mut up: u32) {
        if !Entry::is_near(size, up) {
            unlikely();
            self.far.push((index, size, up));
            (size, up) = (FAR.into(), FAR.into());
        }
        self.all[index as usize] = Entry::pack(head, size, up);
    }

    #[inline(always)]
    pub fn finish(mut self) -> Entries {
        self.far.sort_unstable();
        Entries { all: self.all, far: self.far.into() }
    }
}

impl Entries {
    /// Gives the right starts to empty elements that have changed sides with a gap.
    pub fn settle(&mut self, mut next: u32) {
        for entry in self.all.iter_mut().rev() {
            // Nodes and tokens alternate at random, so a branch would often be mispredicted.
            let is_derived = Entry::unpack(*entry).flags & (NODE | FLOATING) != 0;
            next = core::hint::select_unpredictable(is_derived, next, entry[0]);
            entry[0] = next;
        }
    }

    #[inline]
    pub fn get(&self, index: u32) -> Entry {
        Entry::unpack(self.all[index as usize])
    }

    #[inline]
    pub fn is_node(&self, index: u32) -> bool {
        self.get(index).flags & NODE != 0
    }

    #[inline]
    pub fn start(&self, index: u32) -> Option<usize> {
        self.all.get(index as usize).map(|&entry| Entry::unpack(entry).start as usize)
    }

    #[inline]
    fn distances(&self, index: u32) -> (u32, u32) {
        match self.get(index) {
            Entry { size: FAR, .. } => {
                let (_, size, up) = self.far[self.far.partition_point(|far| far.0 < index)];
                (size, up)
            }
            Entry { size, up, .. } => (size.into(), up.into()),
        }
    }

    /// The index after its descendants.
    #[inline]
    pub fn end(&self, index: u32) -> u32 {
        index + self.distances(index).0
    }

    /// The root is its own.
    #[inline]
    pub fn parent(&self, index: u32) -> u32 {
        index - self.distances(index).1
    }

    /// The element with the same parent that ends where this one starts.
    pub fn previous(&self, index: u32) -> Option<u32> {
        let parent = self.parent(index);
        let mut before = index.checked_sub(1).filter(|&before| before != parent)?;
        while self.parent(before) != parent {
            before = self.parent(before);
        }
        Some(before)
    }

    /// The last entry that starts at or before `offset`. It is the token there, if there is one.
    pub fn at(&self, offset: usize) -> u32 {
        self.all.partition_point(|&entry| Entry::unpack(entry).start as usize <= offset) as u32 - 1
    }
}
