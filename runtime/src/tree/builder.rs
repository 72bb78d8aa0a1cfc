//! Builds the tree of any text, from what the driver shifts, reduces and discards.

use super::Blueprint;
use super::chain::{Chain, HEAD};
use super::entries::{Entries, FLOATING, GAP, MISSING};
use crate::actions::{Actions, Failure, Location};
use crate::lexer::{Gaps, Input, Slice};
use alloc::vec::Vec;
use core::convert::Infallible;
use sentential_format::shape::{ERROR, Mark, Plan};

pub(super) struct Builder<'a> {
    text: &'a str,
    plans: &'static [Plan],
    error_token: Option<u16>,
    gaps: Gaps<'a>,
    chain: Chain,
    /// For each symbol on the parser's stack, the element before its own and the gap before them.
    symbols: Vec<u32>,
    /// The first and the last element of the symbols that recovery has just popped.
    discarded: Option<(u32, u32)>,
    /// The end of the last token that was read and is still in its place.
    kept_until: usize,
    /// The marks that are still to be carried out, the last one first. A symbol has its last element.
    marks: Vec<(Mark, u32)>,
    opened: Vec<u32>,
}

impl<'a> Builder<'a> {
    pub fn new(blueprint: &Blueprint, text: &'a str) -> Self {
        Self {
            text,
            plans: blueprint.plans,
            error_token: blueprint.tables.error_token,
            gaps: Gaps::new(blueprint.lexicon, text.subject(blueprint.functions)),
            chain: Chain::new(text.len()),
            symbols: Vec::with_capacity(64),
            discarded: None,
            kept_until: 0,
            marks: Vec::new(),
            opened: Vec::new(),
        }
    }

    /// Adds the text up to `until`. Its tokens go under an `Error` node, with all after `dropped`.
    #[inline(never)]
    fn fill_gap(&mut self, until: usize, dropped: Option<u32>) {
        let mut error = dropped.map(|before| (before, self.chain.last));
        while self.chain.position < until {
            let (before, leaf) = (self.chain.last, self.gaps.leaf(self.chain.position, until));
            self.chain.push_token(leaf.kind, if leaf.is_trivia { GAP } else { 0 }, leaf.end);
            if !leaf.is_trivia {
                error = Some((error.map_or(before, |it| it.0), self.chain.last));
            }
        }
        if let Some((before, last)) = error {
            self.chain.node(ERROR, GAP, before, last);
        }
    }

    /// Puts the discarded symbols back at the end of the chain, and gives the element before them.
    fn restore_discarded(&mut self) -> Option<u32> {
        let (first, last) = self.discarded.take()?;
        let before = core::mem::replace(&mut self.chain.last, last);
        self.chain.link(before, first);
        Some(before)
    }

    /// The `error` symbol is an `Error` node of all that is dropped up to `end`.
    fn error_symbol(&mut self, end: usize) {
        let before = self.restore_discarded().unwrap_or(self.chain.last);
        self.symbols.push(before);
        while self.chain.position < end {
            let leaf = self.gaps.leaf(self.chain.position, end);
            self.chain.push_token(leaf.kind, if leaf.is_trivia { GAP } else { 0 }, leaf.end);
        }
        self.chain.node(ERROR, 0, before, self.chain.last);
    }

    #[inline(always)]
    fn production(&mut self, production: u16) {
        match self.plans[usize::from(production)] {
            Plan::Join(length) => self.join(length.into()),
            Plan::Node(kind, fields) => {
                let first = self.symbols.len() - fields.len();
                if self.chain.try_node(kind, &self.symbols[first..], fields) {
                    self.symbols.truncate(first + 1);
                } else {
                    self.node_among_gaps(kind, fields);
                }
            }
            Plan::Marked(length, marks) => {
                self.queue_marks(length.into(), marks);
                self.carry_out_marks();
            }
            Plan::Tail(length, marks) => self.queue_marks(length.into(), marks),
        }
    }

    /// Makes one symbol of the last `length`.
    #[inline(always)]
    fn join(&mut self, length: usize) {
        match length {
            0 => self.symbols.push(self.chain.last),
            _ => self.symbols.truncate(self.symbols.len() - length + 1),
        }
    }

    /// The element before the symbol at `index`, and its last one.
    fn stretch(&self, index: usize) -> (u32, u32) {
        (self.symbols[index], self.symbols.get(index + 1).copied().unwrap_or(self.chain.last))
    }

    #[inline(never)]
    fn node_among_gaps(&mut self, kind: u16, fields: &[u16]) {
        let first = self.symbols.len() - fields.len();
        for (index, &field) in (first..).zip(fields) {
            let (before, last) = self.stretch(index);
            self.chain.set_field(before, last, field);
        }
        self.join(fields.len());
        self.chain.node(kind, 0, self.symbols[first], self.chain.last);
    }

    /// A tail is reduced just before the production that it ends, whose marks so get in front.
    #[inline(never)]
    fn queue_marks(&mut self, length: usize, marks: &[Mark]) {
        let passed = marks.iter().filter(|&&mark| mark == Mark::Symbol).count();
        let mut index = self.symbols.len() - length + passed;
        for &mark in marks.iter().rev() {
            if mark != Mark::Symbol {
                self.marks.push((mark, HEAD));
                continue;
            }
            index -= 1;
            let (before, last) = self.stretch(index);
            self.marks.extend((before != last).then_some((mark, last)));
        }
        self.join(length);
    }

    #[inline(never)]
    fn carry_out_marks(&mut self) {
        let mut at = self.symbols.last().copied().unwrap_or(HEAD);
        while let Some((mark, last)) = self.marks.pop() {
            let mut close = || self.opened.pop().unwrap_or(at);
            match mark {
                Mark::Symbol => at = last,
                Mark::Open => self.opened.push(at),
                Mark::Node(kind) => at = self.chain.node(kind, 0, close(), at),
                Mark::Field(field) => self.chain.set_field(close(), at, field),
            }
        }
    }

    /// If the parser has given up, nothing that it has read is in its place.
    pub fn finish(mut self, is_accepted: bool) -> Entries {
        let discarded = self.restore_discarded();
        let unfinished = (!is_accepted && self.chain.last != HEAD).then_some(HEAD);
        self.fill_gap(self.text.len(), unfinished.or(discarded));
        self.chain.finish()
    }
}

impl<'a> Actions<Slice<'a>> for Builder<'a> {
    type Error = Infallible;

    const HAS_CONDITIONS: bool = false;
    const HAS_SKIP_ACTIONS: bool = false;
    const CAN_REWIND: bool = true;

    #[inline]
    fn shift(&mut self, kind: u16, text: Slice, at: Location) -> Result<(), Failure<Infallible>> {
        if Some(kind) == self.error_token {
            self.error_symbol(at.end);
            return Ok(());
        }
        self.symbols.push(self.chain.last);
        let dropped = self.restore_discarded();
        if dropped.is_some() || at.start > self.chain.position {
            self.fill_gap(at.start, dropped);
        }
        let end = at.end.max(self.chain.position);
        let flags = if !text.lies_in(self.text) {
            FLOATING | MISSING
        } else if at.start == at.end && end > self.kept_until {
            // Recovery has parted a token of `layout` from the one that it follows.
            FLOATING
        } else {
            self.kept_until = end;
            0
        };
        self.chain.push_token(kind, flags, end);
        self.gaps.follow(kind);
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, production: u16, _: Location) -> Result<(), Failure<Infallible>> {
        self.production(production);
        Ok(())
    }

    fn rewind(&mut self, symbols: usize, position: usize) {
        let Some(before) = self.symbols.drain(self.symbols.len() - symbols..).next() else {
            return;
        };
        self.chain.truncate(before, position);
        self.gaps.rewind();
        self.kept_until = position;
    }

    /// What is discarded leaves the chain, as reductions may come before the next shift.
    fn discard(&mut self, _: u16) {
        let last = self.chain.last;
        let Some(before) = self.symbols.pop().filter(|&before| before != last) else { return };
        if let Some((later, _)) = self.discarded {
            self.chain.link(last, later);
        }
        self.discarded = Some((self.chain.next(before), self.discarded.map_or(last, |it| it.1)));
        (self.chain.last, self.chain.is_unsettled, self.kept_until) = (before, true, 0);
    }
}
