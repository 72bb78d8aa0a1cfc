//! The elements of a tree while it is being built, each after its children. A node is then made
//! without a visit to them, and one pass at the end puts all in their places.
//!
//! Two sorts of element are *loose*: a gap, which no node starts or ends with, and a floating
//! element, which is empty and may lie on either side of a gap.

use super::entries::{Entries, Entry, FLOATING, Filling, GAP, NODE, Packed};
use super::folds::Folds;
use alloc::vec::Vec;
use core::ops::Range;
use sentential_format::shape::ROOT;

const LOOSE: u16 = GAP | FLOATING;

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Draft {
    pub start: u32,
    pub kind: u16,
    pub flags: u16,
    /// How many drafts it is, with its descendants.
    pub size: u32,
    /// How much deeper the draft before it lies. That is one if it has children, and otherwise
    /// minus the nodes that start with it.
    pub slope: i32,
}

impl Draft {
    #[inline(always)]
    pub fn leaf(kind: u16, flags: u16, start: usize) -> Self {
        Self { start: start as u32, kind, flags, size: 1, slope: 0 }
    }

    /// A node that starts with this leaf, and has so many descendants.
    #[inline(always)]
    pub fn open(&mut self, kind: u16, descendants: usize) -> Self {
        self.slope -= 1;
        Self { start: self.start, kind, flags: NODE, size: descendants as u32 + 1, slope: 1 }
    }

    #[inline(always)]
    pub fn is_solid(&self) -> bool {
        self.flags & LOOSE == 0
    }
}

/// Gives a field to each element that ends in `drafts`, and is no descendant of another there.
pub(super) fn bind(drafts: &mut [Draft], field: u16) {
    let mut end = drafts.len();
    while let Some(last) = end.checked_sub(1).map(|index| &mut drafts[index]) {
        last.flags |= field;
        end = end.saturating_sub(last.size as usize);
    }
}

pub(super) struct Drafts {
    pub all: Vec<Draft>,
    folds: Folds,
    /// Whether the start of any node or floating element may be out of date.
    is_unsettled: bool,
}

impl Drafts {
    /// Room for the elements of most texts of this length: programs have two for every five bytes.
    pub fn for_text(length: usize) -> Self {
        let all = Vec::with_capacity((length / 2 + 16).min(1 << 20));
        Self { all, folds: Folds::default(), is_unsettled: false }
    }

    /// Makes a node of the elements in `range`, but for the gaps at its ends. Gives the drafts that
    /// the node then has. An empty one at the end of the input so far starts at `position`.
    #[inline(never)]
    pub fn insert_node(
        &mut self,
        (kind, flags): (u16, u16),
        range: Range<usize>,
        position: usize,
    ) -> Range<usize> {
        let elements = &mut self.all[range.clone()];
        let solid = elements.iter().position(Draft::is_solid);
        let (leading, rest) = elements.split_at_mut(solid.unwrap_or(elements.len()));
        let first = range.start + move_gaps(leading, true);
        if let Some(solid) = rest.first() {
            // An empty element that starts its parent lies at the parent's first token.
            leading[first - range.start..].iter_mut().for_each(|empty| empty.start = solid.start);
        }
        let solid_end = rest.iter().rposition(Draft::is_solid).map_or(0, |last| last + 1);
        let end = range.end - move_gaps(&mut rest[solid_end..], false);

        let mut node = match self.all.get_mut(first) {
            Some(leaf) if first < end => leaf.open(kind, end - first),
            next => Draft::leaf(kind, NODE, next.map_or(position, |it| it.start as usize)),
        };
        node.flags |= if solid.is_none() { flags | FLOATING } else { flags };
        self.all.insert(end, node);
        first..end + 1
    }

    /// Replaces whole elements, all of which are gaps, by one draft. Gives how many fewer there are.
    pub fn fold_gaps(&mut self, range: Range<usize>) -> usize {
        self.is_unsettled = true;
        self.folds.fold(&mut self.all, range, GAP)
    }

    /// Replaces whole elements by one draft, but for the loose ones at their ends, which a node may
    /// still have to sort. Gives how many fewer drafts there are.
    pub fn fold(&mut self, range: Range<usize>) -> usize {
        self.is_unsettled = true;
        let elements = &self.all[range.clone()];
        let Some(last) = elements.iter().rposition(Draft::is_solid) else { return 0 };
        // The first solid element may start with floating drafts, so it is found from the right.
        let (mut first, mut end) = (last, last + 1);
        while let Some(element) = end.checked_sub(1).map(|index| elements[index]) {
            end -= element.size as usize;
            first = if element.is_solid() { end } else { first };
        }
        self.folds.fold(&mut self.all, range.start + first..range.start + last + 1, 0)
    }

    /// The entries of the tree of a text of this length, with a root around all elements.
    #[inline(never)]
    pub fn finish(self, length: usize) -> Entries {
        let drafts = self.folds.unfold(self.all);
        let size = u32::try_from(drafts.len() + 1).expect("capacity overflow");
        let mut entries = Filling::new(size as usize);
        entries.put(0, (0, ROOT, NODE), size, 0);
        let (mut ancestors, mut left) = (alloc::vec![0; 64], &drafts[..]);
        let mut depth = 0;
        while !left.is_empty() {
            ancestors.resize(ancestors.len().max(2 * (depth + 1)), 0);
            if let Some((last, index, up)) =
                place(&mut left, &mut depth, &mut ancestors, entries.all_mut())
            {
                entries.put(index, (last.start, last.kind, last.flags), last.size, up);
            }
        }
        let mut entries = entries.finish();
        if self.is_unsettled {
            entries.settle(length as u32);
        }
        entries
    }
}

/// Moves the gaps among loose drafts to their start or their end, and counts them. A gap here is
/// always one draft, since any larger one has been folded.
fn move_gaps(loose: &mut [Draft], to_start: bool) -> usize {
    let is_gap = |draft: &Draft| draft.flags & GAP != 0;
    let gaps = loose.iter().filter(|draft| is_gap(draft)).count();
    if gaps > 0 {
        loose.sort_by_key(|draft| is_gap(draft) != to_start);
    }
    gaps
}

/// Writes the entries of `drafts` from the last on, while `ancestors` has room. It stops after one
/// that may be far from its parent or its end, and gives that with its index and its distance.
#[inline(never)]
fn place(
    drafts: &mut &[Draft],
    last_depth: &mut usize,
    ancestors: &mut [u32],
    entries: &mut [Packed],
) -> Option<(Draft, u32, u32)> {
    let (mut left, mut depth, mut far) = (*drafts, *last_depth, None);
    let deepest = ancestors.len().checked_sub(1)?;
    while let ([earlier @ .., draft], true) = (left, depth < deepest) {
        // An element follows its ancestors, and all that is before its first leaf in postorder.
        let index = left.len() + 1 + depth - draft.size as usize;
        let up = index as u32 - ancestors[depth];
        ancestors[depth + 1] = index as u32;
        (left, depth) = (earlier, depth.wrapping_add_signed(draft.slope as isize));
        match entries.get_mut(index) {
            Some(entry) if Entry::is_near(draft.size, up) => {
                *entry = Entry::pack((draft.start, draft.kind, draft.flags), draft.size, up);
            }
            _ => {
                far = Some((*draft, index as u32, up));
                break;
            }
        }
    }
    (*drafts, *last_depth) = (left, depth);
    far
}
