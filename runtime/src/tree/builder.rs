//! Builds a tree from the engine's moves: a leaf for each shift, and nodes for each reduction.

use super::drafts::{Draft, Drafts, bind};
use super::entries::{Entries, FLOATING, GAP, MISSING};
use super::marks::Marks;
use crate::Span;
use crate::engine::Move;
use crate::lexer::Gaps;
use crate::values::unlikely;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::mem::take;
use core::ops::Range;
use sentential_format::kind::Kind;
use sentential_format::shape::{ERROR, NO_FIELD, Plan, SMALL_FIELDS};

/// The drafts of a symbol. The gap before its first token lies in front of `first`, unless the symbol
/// starts with something empty. A gap that has left its end lies behind `end`.
#[derive(Clone, Copy, Default)]
struct Stretch {
    first: u32,
    end: u32,
}

impl From<Range<usize>> for Stretch {
    #[inline(always)]
    fn from(range: Range<usize>) -> Self {
        Self { first: range.start as u32, end: range.end as u32 }
    }
}

pub(super) struct Builder<'a> {
    drafts: Drafts,
    /// One for each cell of the parser's stack, and spare room.
    symbols: Vec<Stretch>,
    /// The number of drafts, if the last one is loose. Otherwise it is lower.
    loose_end: usize,
    gaps: Gaps<'a>,
    /// The end of the last leaf.
    position: usize,
    /// The end of the last token that was read and is still in its place.
    kept_until: usize,
    error_token: Option<Kind>,
    /// What recovery has popped. It waits here, as reductions may come before the next shift.
    discarded: Vec<Draft>,
    /// The moves that are set aside, while recovery may yet replace them.
    held: Option<Vec<Move>>,
    /// Whether anything is discarded or held, so that the next shift need test only this.
    is_interrupted: bool,
    marks: Marks,
}

impl<'a> Builder<'a> {
    pub fn new(gaps: Gaps<'a>, length: usize, error_token: Option<Kind>) -> Self {
        Self {
            drafts: Drafts::for_text(length),
            symbols: alloc::vec![Stretch::default(); 64],
            loose_end: 0,
            gaps,
            position: 0,
            kept_until: 0,
            error_token,
            discarded: Vec::new(),
            held: None,
            is_interrupted: false,
            marks: Marks::default(),
        }
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.drafts.all.len()
    }

    /// Notes the drafts of the symbol in a cell of the parser's stack, which is then the top.
    #[inline(always)]
    fn put(&mut self, cell: usize, symbol: Stretch) {
        match self.symbols.get_mut(cell) {
            Some(place) => *place = symbol,
            None => {
                unlikely();
                self.symbols.resize(2 * cell, symbol);
            }
        }
    }

    /// Adds a token, after the gap before it.
    #[inline(always)]
    pub fn shift(
        &mut self,
        kind: Kind,
        cell: usize,
        span: Span,
        is_inserted: bool,
        has_modes: bool,
    ) {
        let is_in_place = span.start < span.end || span.end == self.kept_until;
        let is_plain = !is_inserted && is_in_place && !self.is_interrupted;
        if is_plain && let Some(spaces) = self.gaps.spaces(self.position, span.start) {
            // Whether there are any is hard to predict, so both cases take the same way.
            let (length, has_spaces) = (self.len(), self.position < span.start);
            let (first, flags) = select_unpredictable(has_spaces, (spaces, GAP), (kind.0, 0));
            let both =
                [Draft::leaf(first, flags, self.position), Draft::leaf(kind.0, 0, span.start)];
            let token = length + usize::from(has_spaces);
            self.drafts.all.extend_from_slice(&both);
            self.drafts.all.truncate(token + 1);
            self.put(cell, (token..token + 1).into());
            (self.position, self.kept_until) = (span.end, span.end);
        } else {
            self.shift_after_any_gap(kind, cell, span, is_inserted);
        }
        if has_modes && self.held.is_none() {
            self.gaps.follow(kind);
        }
    }

    #[inline(never)]
    fn shift_after_any_gap(&mut self, kind: Kind, cell: usize, span: Span, is_inserted: bool) {
        if self.is_interrupted
            && self.set_aside(Move::Shift { token: kind, cell, span, is_inserted })
        {
            return;
        }
        let symbol = match is_inserted && Some(kind) == self.error_token {
            true => self.add_error(span.end),
            false => self.add_token(kind, span, is_inserted),
        };
        self.put(cell, symbol.into());
        self.note_loose_end();
    }

    fn add_token(&mut self, kind: Kind, span: Span, is_missing: bool) -> Range<usize> {
        let gap = self.len();
        let has_error = self.fill_gap(span.start, gap);
        let end = span.end.max(self.position);
        let flags = if is_missing {
            FLOATING | MISSING
        } else if span.start == span.end && end > self.kept_until {
            // Recovery has parted a token of `layout` from the one that it follows.
            FLOATING
        } else {
            self.kept_until = end;
            0
        };
        if has_error || flags != 0 {
            self.drafts.fold_gaps(gap..self.len());
        }
        self.drafts.all.push(Draft::leaf(kind.0, flags, self.position));
        self.position = end;
        self.len() - 1..self.len()
    }

    /// Adds what was discarded, and the leaves of the text up to `until`. Gives the drafts from the
    /// first to the last that is no trivia, if there are any. Those from `dropped` on count as such.
    #[inline(always)]
    fn add_leaves(&mut self, until: usize, dropped: usize) -> Option<Range<usize>> {
        if !self.discarded.is_empty() {
            self.drafts.all.append(&mut self.discarded);
            self.is_interrupted = false;
        }
        let mut lost = (dropped < self.len()).then(|| dropped..self.len());
        while self.position < until {
            let (index, leaf) = (self.len(), self.gaps.leaf(self.position, until));
            let flags = if leaf.is_trivia { GAP } else { 0 };
            self.drafts.all.push(Draft::leaf(leaf.kind, flags, self.position));
            self.position = leaf.end;
            if !leaf.is_trivia {
                lost = Some(lost.map_or(index, |lost| lost.start)..index + 1);
            }
        }
        lost
    }

    /// Adds the gap up to `until`, with all that the parser has not taken under an `Error` node.
    /// Tells whether there is such a node.
    #[inline(always)]
    fn fill_gap(&mut self, until: usize, dropped: usize) -> bool {
        let lost = self.add_leaves(until, dropped);
        lost.map(|lost| self.drafts.insert_node((ERROR, GAP), lost, self.position)).is_some()
    }

    /// The `error` symbol is an `Error` node of all that is dropped up to `end`.
    fn add_error(&mut self, end: usize) -> Range<usize> {
        let first = self.len();
        self.add_leaves(end, first);
        let node = self.drafts.insert_node((ERROR, 0), first..self.len(), self.position);
        self.drafts.fold_gaps(node.end..self.len());
        let fewer = self.drafts.fold_gaps(first..node.start);
        node.start - fewer..node.end - fewer
    }

    /// Makes one symbol of the `length` from the cell `base` on.
    #[inline(always)]
    pub fn reduce(&mut self, plan: &Plan, base: usize, length: usize) {
        let end = self.len();
        let (drafts, symbols) = (&mut self.drafts.all, &mut self.symbols);
        let is_done = match plan {
            _ if length == 0 || end == self.loose_end => false,
            Plan::Small(kind, fields) => {
                add_small_node(drafts, &mut symbols[base..], *kind, fields)
            }
            Plan::Join => {
                symbols[base].end = end as u32;
                true
            }
            _ => false,
        };
        if !is_done {
            self.reduce_by_any_plan(plan, base, length);
        }
    }

    #[inline(never)]
    fn reduce_by_any_plan(&mut self, plan: &Plan, base: usize, length: usize) {
        let whole = match self.symbols[base..base + length] {
            [] => (self.len()..self.len()).into(),
            [only] => only,
            [first, .., last] => Stretch { first: first.first, end: last.end },
        };
        // Where the drafts of so many of the symbols end.
        let end_of = |count: usize| self.symbols[base - 1 + count].end as usize;
        let stretch = match *plan {
            Plan::Join => whole,
            Plan::Rename(kind) => {
                self.drafts.all[end_of(1) - 1].kind = kind;
                whole
            }
            Plan::Small(kind, ref fields) => {
                bind_last(&mut self.drafts.all, &self.symbols[base..], fields);
                self.add_node(kind, whole)
            }
            Plan::Node(kind, fields) => {
                for (index, &field) in fields.iter().enumerate().filter(|it| *it.1 != NO_FIELD) {
                    bind(&mut self.drafts.all[end_of(index)..end_of(index + 1)], field);
                }
                self.add_node(kind, whole)
            }
            Plan::Marked(marks) => {
                self.marks.queue(marks, end_of);
                let first = end_of(0);
                self.marks.carry_out(&mut self.drafts, first, self.position);
                (first..self.len()).into()
            }
            Plan::Tail(marks) => {
                self.marks.queue(marks, end_of);
                whole
            }
        };
        self.put(base, stretch);
        self.note_loose_end();
    }

    /// Makes a node of all drafts from the start of `symbol` on.
    #[inline(always)]
    fn add_node(&mut self, kind: u16, symbol: Stretch) -> Stretch {
        let (first, end) = (symbol.first as usize, self.len());
        match self.drafts.all.get_mut(first) {
            Some(leaf) if leaf.is_solid() && end != self.loose_end => {
                let node = leaf.open(kind, end - first);
                self.drafts.all.push(node);
                (first..end + 1).into()
            }
            _ => self.drafts.insert_node((kind, 0), first..end, self.position).into(),
        }
    }

    #[inline(always)]
    fn note_loose_end(&mut self) {
        let is_loose = self.drafts.all.last().is_none_or(|last| !last.is_solid());
        self.loose_end = if is_loose { self.len() } else { 0 };
    }

    /// Follows recovery, which has popped cells off the parser's stack.
    pub fn pop(&mut self, first_cell: usize) {
        if self.set_aside(Move::Pop { first_cell }) {
            return;
        }
        self.marks.clear();
        let first = self.symbols[first_cell - 1].end as usize;
        if first < self.len() {
            self.drafts.fold(first..self.len());
            let later = take(&mut self.discarded);
            self.discarded.extend(self.drafts.all.drain(first..).chain(later));
            self.kept_until = 0;
            self.is_interrupted = true;
        }
        self.note_loose_end();
    }

    /// Sets the coming shifts and pops aside. Reductions must be handed to [`Builder::set_aside`].
    pub fn hold(&mut self) {
        self.held = Some(Vec::new());
        self.is_interrupted = true;
    }

    /// Tells whether moves are held, and then adds this one to them.
    #[inline]
    pub fn set_aside(&mut self, next: Move) -> bool {
        self.held.as_mut().map(|held| held.push(next)).is_some()
    }

    /// Gives the moves that have been set aside.
    pub fn release(&mut self) -> Vec<Move> {
        self.is_interrupted = !self.discarded.is_empty();
        self.held.take().unwrap_or_default()
    }

    /// Forgets all from the cell `first_cell` on, which follows a token that ends at `before`. Those cells
    /// have held the `undone` tokens.
    pub fn rewind(&mut self, first_cell: usize, undone: &[Kind], before: usize) {
        self.marks.clear();
        self.drafts.all.truncate(self.symbols[first_cell - 1].end as usize);
        (self.position, self.kept_until) = (before, before);
        self.gaps.rewind(undone);
        self.note_loose_end();
    }

    /// If the parser has given up, nothing that it has read is in its place.
    pub fn finish(mut self, length: usize, is_accepted: bool) -> Entries {
        self.fill_gap(length, if is_accepted { self.len() } else { 0 });
        self.drafts.finish(length)
    }
}

/// Carries out a [`Plan::Small`] on `symbols`, whose last draft is solid, and leaves the node in the
/// first of them. It does nothing, and tells so, if the first draft is loose.
#[inline(always)]
fn add_small_node(
    drafts: &mut Vec<Draft>,
    symbols: &mut [Stretch],
    kind: u16,
    fields: &[(u16, u16); SMALL_FIELDS],
) -> bool {
    let (first, end) = (symbols[0].first as usize, drafts.len());
    let Some(leaf) = drafts.get_mut(first).filter(|leaf| leaf.is_solid()) else { return false };
    let node = leaf.open(kind, end - first);
    bind_last(drafts, symbols, fields);
    drafts.push(node);
    symbols[0].end = end as u32 + 1;
    true
}

/// Gives each field to the one element that its symbol is.
#[inline(always)]
fn bind_last(drafts: &mut [Draft], symbols: &[Stretch], fields: &[(u16, u16); SMALL_FIELDS]) {
    for &(index, field) in fields {
        let end = symbols.get(usize::from(index)).map_or(0, |symbol| symbol.end);
        if let Some(last) = drafts.get_mut((end as usize).wrapping_sub(1)) {
            last.flags |= field;
        }
    }
}
