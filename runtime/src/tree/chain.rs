//! The elements that have no parent yet, as a linked list in the order of the text.
//!
//! A stretch of it is named by the element before it and by its last one. So rules that make no
//! node cost nothing, and a node can be made in the middle without moving what follows.

use super::entries::{Entries, FLOATING, Filling, GAP, NODE, capacity_for};
use alloc::vec::Vec;
use sentential_format::shape::ROOT;

/// The draft before the first element.
pub(super) const HEAD: u32 = 0;

/// An element while the tree is being built. It comes before its parent.
#[derive(Clone, Copy, Default)]
struct Draft {
    start: u32,
    kind: u16,
    flags: u16,
    size: u32,
    up: u32,
    /// The next element that has no parent yet, and then its parent.
    link: u32,
}

pub(super) struct Chain {
    drafts: Vec<Draft>,
    pub last: u32,
    /// The end of the last token.
    pub position: usize,
    /// Whether the start of any empty element is out of date.
    pub is_unsettled: bool,
    spare: Vec<u32>,
}

impl Chain {
    pub fn new(length: usize) -> Self {
        let mut drafts = Vec::with_capacity(capacity_for(length));
        drafts.push(Draft::default());
        Self { drafts, last: HEAD, position: 0, is_unsettled: false, spare: Vec::new() }
    }

    #[inline(always)]
    fn draft(&mut self, id: u32) -> &mut Draft {
        &mut self.drafts[id as usize]
    }

    #[inline(always)]
    fn add(&mut self, draft: Draft) -> u32 {
        let id = u32::try_from(self.drafts.len()).expect("capacity overflow");
        self.drafts.push(draft);
        id
    }

    #[inline(always)]
    pub fn push_token(&mut self, kind: u16, flags: u16, end: usize) {
        let id =
            self.add(Draft { start: self.position as u32, kind, flags, size: 1, up: 0, link: 0 });
        self.draft(self.last).link = id;
        (self.last, self.position) = (id, end);
    }

    /// Removes the elements after `before`, which are the latest, and begin at `position`.
    pub fn truncate(&mut self, before: u32, position: usize) {
        let (mut id, mut count) = (before, 0);
        while id != self.last {
            id = self.next(id);
            count += self.draft(id).size as usize;
        }
        self.drafts.truncate(self.drafts.len() - count);
        (self.last, self.position) = (before, position);
    }

    pub fn next(&mut self, id: u32) -> u32 {
        self.draft(id).link
    }

    /// Makes `first` follow `before`.
    pub fn link(&mut self, before: u32, first: u32) {
        self.draft(before).link = first;
    }

    /// Makes a node of symbols that end the chain, each with the element before it and its field.
    /// It does nothing and gives `false` if the node might start or end with an empty element.
    #[inline(always)]
    pub fn try_node(&mut self, kind: u16, symbols: &[u32], fields: &[u16]) -> bool {
        let (last, node) = (self.last, self.drafts.len() as u32);
        let Some(mut before) = symbols.first().copied() else { return false };
        let first_end = symbols.get(1).copied().unwrap_or(last);
        let mut next = self.next(before);
        while before != first_end && self.draft(next).flags & GAP != 0 {
            (before, next) = (next, self.next(next));
        }
        let Draft { start, flags, .. } = *self.draft(next);
        if before == first_end || (flags | self.draft(last).flags) & (GAP | FLOATING) != 0 {
            return false;
        }
        let (mut id, mut size) = (before, 1);
        for (index, &field) in fields.iter().enumerate() {
            let end = symbols.get(index + 1).copied().unwrap_or(last);
            while id != end {
                id = next;
                let child = self.draft(id);
                next = child.link;
                (child.link, child.up, child.flags) = (node, size, child.flags | field);
                size += child.size;
            }
        }
        self.last = self.add(Draft { start, kind, flags: NODE, size, up: 0, link: 0 });
        self.link(before, node);
        true
    }

    pub fn set_field(&mut self, mut before: u32, last: u32, field: u16) {
        while before != last {
            before = self.next(before);
            self.draft(before).flags |= field;
        }
    }

    /// Makes a node of any stretch, but for the gaps at its ends. Gives the element that
    /// now ends the stretch.
    pub fn node(&mut self, kind: u16, flags: u16, mut before: u32, last: u32) -> u32 {
        let (mut ids, after) = (core::mem::take(&mut self.spare), self.next(last));
        ids.clear();
        let mut id = before;
        while id != last {
            id = self.next(id);
            ids.push(id);
        }
        let children = if kind == ROOT { 0..ids.len() } else { self.move_gaps_out(&mut ids) };

        let node = self.drafts.len() as u32;
        let (mut size, mut floats) = (1, FLOATING);
        for &id in &ids[children.clone()] {
            let child = self.draft(id);
            (child.link, child.up) = (node, size);
            (size, floats) = (size + child.size, floats & child.flags);
        }
        let first = ids.get(children.start).copied().or((last != self.last).then_some(after));
        let start = first.map_or(self.position as u32, |id| self.drafts[id as usize].start);
        self.add(Draft { start, kind, flags: NODE | floats | flags, size, up: 0, link: 0 });

        for &id in &ids[..children.start] {
            self.link(core::mem::replace(&mut before, id), id);
        }
        let mut end = before;
        for &id in [node].iter().chain(&ids[children.end..]) {
            self.link(core::mem::replace(&mut end, id), id);
        }
        self.link(end, after);
        if self.last == last {
            self.last = end;
        }
        self.spare = ids;
        end
    }

    /// Moves gaps past the empty elements at both ends, and gives the range between them.
    fn move_gaps_out(&mut self, ids: &mut [u32]) -> core::ops::Range<usize> {
        let flags = |id: &u32| self.drafts[*id as usize].flags;
        let is_loose = |id: &&u32| flags(id) & (GAP | FLOATING) != 0;
        let leading = ids.iter().take_while(is_loose).count();
        let trailing = ids[leading..].iter().rev().take_while(is_loose).count();
        let mut sort = |ids: &mut [u32], gaps_go_last: bool| {
            let key = |id: &u32| (flags(id) & GAP != 0) == gaps_go_last;
            if !ids.is_sorted_by_key(key) {
                self.is_unsettled = true;
                ids.sort_by_key(key);
            }
            ids.iter().filter(|id| flags(id) & GAP != 0).count()
        };
        let length = ids.len();
        sort(&mut ids[..leading], false)..length - sort(&mut ids[length - trailing..], true)
    }

    pub fn finish(mut self) -> Entries {
        let root = self.node(ROOT, 0, HEAD, self.last);
        self.link(root, root);
        let (count, drafts) = (self.draft(root).size as usize, &mut self.drafts);
        let mut entries = Filling::new(count);
        // A draft's `up` becomes its index, which its children then count from.
        for id in (drafts.len() - count..drafts.len()).rev() {
            let Draft { start, kind, flags, size, up, link } = drafts[id];
            drafts[id].up += drafts[link as usize].up;
            entries.put(drafts[id].up, (start, kind, flags), size, up);
        }
        let mut entries = entries.finish();
        if self.is_unsettled {
            entries.settle(self.position as u32);
        }
        entries
    }
}
