//! The elements of a valid text, each after its children. A node is then made without a visit to
//! them, and one pass at the end puts all in their places.

use super::Cell;
use crate::lexer::{Direct, Gaps, Input};
use crate::tree::Blueprint;
use crate::tree::entries::{Entries, Entry, FLOATING, Filling, GAP, NODE, Packed, capacity_for};
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use sentential_format::shape::{Mark, NO_FIELD, Plan, ROOT};

/// The steps, for each byte of input, that trying soft tokens and moving elements may take.
const BUDGET_PER_BYTE: usize = 16;

#[derive(Clone, Copy)]
#[repr(C)]
struct Draft {
    start: u32,
    kind: u16,
    flags: u16,
    /// How many elements it is, with its descendants.
    size: u32,
    /// How much deeper the element before it lies. That is one if it has children, and otherwise
    /// minus the nodes that start with it.
    slope: i32,
}

impl Draft {
    #[inline(always)]
    fn leaf(kind: u16, flags: u16, start: usize) -> Self {
        Self { start: start as u32, kind, flags, size: 1, slope: 0 }
    }

    /// A node that starts with this leaf, and has so many descendants.
    #[inline(always)]
    fn open(&mut self, kind: u16, descendants: usize) -> Self {
        self.slope -= 1;
        Self { start: self.start, kind, flags: NODE, size: descendants as u32 + 1, slope: 1 }
    }
}

/// The elements of a symbol. Trivia lies in front of `first`, unless the symbol starts emptily.
#[derive(Clone, Copy, Default)]
pub struct Stretch {
    first: u32,
    end: u32,
}

pub struct Postorder<'a> {
    text: &'a str,
    gaps: Gaps<'a>,
    drafts: Vec<Draft>,
    /// The marks that are still to be carried out, the last one first. A symbol has its end.
    marks: Vec<(Mark, u32)>,
    opened: Vec<usize>,
    pub budget: usize,
}

/// A method's `before` is the end of the last token.
impl<'a> Postorder<'a> {
    pub fn new(blueprint: &Blueprint, text: &'a str) -> Self {
        Self {
            text,
            gaps: Gaps::new(blueprint.lexicon, text.subject(blueprint.functions)),
            drafts: Vec::with_capacity(capacity_for(text.len())),
            marks: Vec::new(),
            opened: Vec::new(),
            budget: text.len().saturating_add(64).saturating_mul(BUDGET_PER_BYTE),
        }
    }

    /// From `first` to the last element.
    #[inline(always)]
    fn since(&self, first: usize) -> Stretch {
        Stretch { first: first as u32, end: self.drafts.len() as u32 }
    }

    #[inline(always)]
    pub fn nothing(&self) -> Stretch {
        self.since(self.drafts.len())
    }

    #[inline(always)]
    pub fn extend(&self, stretch: Stretch) -> Stretch {
        self.since(stretch.first as usize)
    }

    #[inline(always)]
    pub fn token<D: Direct>(&mut self, kind: u16, before: usize, start: usize) -> Stretch {
        let token = Draft::leaf(kind, 0, start);
        if let Some(spaces) = self.gaps.spaces(before, start) {
            // Whether there are any is hard to predict, so both cases take the same way.
            let (length, has_spaces) = (self.drafts.len(), before < start);
            let (kind, flags) = select_unpredictable(has_spaces, (spaces, GAP), (kind, 0));
            self.drafts.extend_from_slice(&[Draft::leaf(kind, flags, before), token]);
            self.drafts.truncate(length + 1 + usize::from(has_spaces));
        } else {
            self.trivia(before, start);
            self.drafts.push(token);
        }
        if D::HAS_MODES {
            self.gaps.follow(kind);
        }
        self.since(self.drafts.len() - 1)
    }

    #[inline(never)]
    fn trivia(&mut self, mut start: usize, until: usize) {
        while start < until {
            let leaf = self.gaps.leaf(start, until);
            self.drafts.push(Draft::leaf(leaf.kind, GAP, start));
            start = leaf.end;
        }
    }

    /// Gives a field to a symbol that is one element. With no field it may be any symbol.
    #[inline(always)]
    pub fn bind_last(&mut self, symbol: Stretch, field: u16) {
        if let Some(last) = self.drafts.get_mut((symbol.end as usize).wrapping_sub(1)) {
            last.flags |= field;
        }
    }

    fn bind(&mut self, from: usize, mut end: usize, field: u16) {
        while end > from {
            let last = &mut self.drafts[end - 1];
            last.flags |= field;
            end -= last.size as usize;
        }
    }

    /// Makes a node of the last token.
    #[inline(always)]
    pub fn wrap(&mut self, kind: u16, field: u16) -> Stretch {
        let first = self.drafts.len() - 1;
        let token = &mut self.drafts[first];
        token.flags = field;
        let node = token.open(kind, 1);
        self.drafts.push(node);
        self.since(first)
    }

    /// Makes a node of all from the start of `symbol` on.
    #[inline(always)]
    pub fn node(&mut self, kind: u16, symbol: Stretch, before: usize) -> Stretch {
        let (mut first, end) = (symbol.first as usize, self.drafts.len());
        match self.drafts.get_mut(first) {
            Some(leaf) if leaf.flags & (GAP | FLOATING) == 0 => {
                let node = leaf.open(kind, end - first);
                self.drafts.push(node);
            }
            _ => first = self.insert_node(kind, first, end, before),
        }
        self.since(first)
    }

    /// Makes a node of any elements, but for the trivia at their start. Gives where it begins.
    #[inline(never)]
    fn insert_node(&mut self, kind: u16, mut first: usize, end: usize, before: usize) -> usize {
        let elements = &mut self.drafts[first..end];
        let solid = elements.iter().position(|it| it.flags & (GAP | FLOATING) == 0);
        if let Some(solid) = solid {
            let (start, loose) = (elements[solid].start, &mut elements[..solid]);
            loose.sort_by_key(|it| it.flags & GAP == 0);
            let gaps = loose.partition_point(|it| it.flags & GAP != 0);
            loose[gaps..].iter_mut().for_each(|empty| empty.start = start);
            first += gaps;
        }
        let mut node = match self.drafts.get_mut(first) {
            Some(leaf) if first < end => leaf.open(kind, end - first),
            next => Draft::leaf(kind, NODE, next.map_or(before, |it| it.start as usize)),
        };
        node.flags |= if solid.is_none() { FLOATING } else { 0 };
        self.budget = self.budget.saturating_sub(self.drafts.len() - end);
        self.drafts.insert(end, node);
        first
    }

    /// `cells` are those of the production's symbols, and the one under them.
    #[inline(never)]
    pub fn carry_out(&mut self, plan: &Plan, cells: &[Cell], before: usize) -> Stretch {
        let end_of = |index: usize| cells[index].stretch.end;
        let first = cells.get(1).map_or(self.nothing(), |cell| cell.stretch);
        let marks = match *plan {
            Plan::Join(_) => return self.extend(first),
            Plan::Node(kind, fields) => {
                for (index, &field) in fields.iter().enumerate().filter(|it| *it.1 != NO_FIELD) {
                    self.bind(end_of(index) as usize, end_of(index + 1) as usize, field);
                }
                return self.node(kind, first, before);
            }
            Plan::Marked(_, marks) | Plan::Tail(_, marks) => marks,
        };
        // A tail is reduced just before the production that it ends, whose marks so get in front.
        let mut passed = marks.iter().filter(|&&mark| mark == Mark::Symbol).count();
        for &mark in marks.iter().rev() {
            self.marks.push((mark, end_of(passed)));
            passed -= usize::from(mark == Mark::Symbol);
        }
        if let Plan::Tail(..) = plan {
            return self.extend(first);
        }
        let (mut at, mut inserted) = (end_of(0) as usize, 0);
        while let Some((mark, end)) = self.marks.pop() {
            let mut close = || self.opened.pop().unwrap_or(at);
            match mark {
                Mark::Symbol => at = end as usize + inserted,
                Mark::Open => self.opened.push(at),
                Mark::Field(field) => {
                    let from = close();
                    self.bind(from, at, field);
                }
                Mark::Node(kind) => {
                    let from = close();
                    self.insert_node(kind, from, at, before);
                    (at, inserted) = (at + 1, inserted + 1);
                }
            }
        }
        let first = if inserted == 0 { first.first } else { end_of(0) };
        self.since(first as usize)
    }

    #[inline(never)]
    pub fn finish(mut self, before: usize) -> Option<Entries> {
        self.trivia(before, self.text.len());
        let size = i32::try_from(self.drafts.len() + 1).ok()?;
        let mut entries = Filling::new(size as usize);
        entries.put(0, (0, ROOT, NODE), size as u32, 0);
        let (mut ancestors, mut left) = (alloc::vec![0; 64], &self.drafts[..]);
        let mut depth = 0;
        while !left.is_empty() {
            ancestors.resize(ancestors.len().max(2 * (depth + 1)), 0);
            if let Some((last, index, up)) =
                place(&mut left, &mut depth, &mut ancestors, entries.all_mut())
            {
                entries.put(index, (last.start, last.kind, last.flags), last.size, up);
            }
        }
        Some(entries.finish())
    }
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
