//! Which opener lacks its closer.
//!
//! When an inner closer is missing, each later one closes the construct inside its own, and the
//! outermost is left open. The first closer that lies left of its opener's line shows where that began.

use super::marks::{Origin, note_origins};
use super::simulator::Cell;
use super::stack::put;
use super::{Parser, Top};
use crate::actions::Location;
use crate::error::Opener;
use crate::source::Source;
use crate::{Span, indentation};
use alloc::vec::Vec;
use sentential_format::tables::{CLOSER_QUESTION, MAX_SYMBOLS_TO_KEYWORD, NONE, Role, Tables};

/// So many are looked at for an error, the latest ones.
const MAX_MISFITS: usize = 64;
/// How far back in a fork an opener is looked for.
const MAX_QUEUED_TOKENS: usize = 10_000;

/// A construct whose closer seems meant for one around it.
#[derive(Clone, Copy)]
pub(crate) struct Misfit {
    opener: Span,
    closer: u16,
    /// That of the closer.
    indentation: usize,
}

impl Parser {
    #[inline(always)]
    pub(super) fn note_opener_at(&mut self, cell: usize, start: usize, end: usize) {
        put(&mut self.origins, cell, Origin { before: start, start, end });
    }

    /// Goes with each shift, if those are noted. It has changed the cells from `lowest` on.
    #[inline(never)]
    pub(super) fn note_shift(
        &mut self,
        text: Option<&[u8]>,
        lowest: usize,
        top: Top,
        at: Location,
    ) {
        let Location { before, start, end } = at;
        note_origins(&mut self.origins, lowest, top.index, Origin { before, start, end });
        self.tally.shifts += 1;
        match self.tables.role(top.state) {
            Role::Separator => self.tally.last_separator = self.tally.shifts,
            Role::Closer if self.misfits.is_some() => _ = self.note_closer(text, top, start),
            _ => {}
        }
    }

    fn note_closer(&mut self, text: Option<&[u8]>, top: Top, start: usize) -> Option<()> {
        let (text, closer) = (text?, self.tables.symbol(top.state)?);
        let mut state_under =
            |distance| Some(self.stack.state_at(top.index.checked_sub(distance)?));
        let distance = find_opener(self.tables, top.state, &mut state_under)?;
        let opener = self.opener_at(top.index.checked_sub(distance)?)?;
        let blamed = self.blame(text, opener, closer);
        let misfits = self.misfits.as_mut()?;
        while misfits.last().is_some_and(|inner| inner.opener.start > opener.start) {
            misfits.pop();
        }
        let indentation = indentation::of_first_token(text, start)?;
        if indentation < indentation::of_line(text, opener.start)? {
            misfits.push(Misfit { opener: blamed, closer, indentation });
        }
        Some(())
    }

    /// The construct within this one that has taken its closer, or else itself.
    fn blame(&self, text: &[u8], opener: Span, closer: u16) -> Span {
        let latest = self.misfits.iter().flatten().rev().take(MAX_MISFITS);
        let inner = latest.take_while(|inner| inner.opener.start > opener.start);
        let is_culprit = |inner: &&Misfit| {
            inner.closer == closer
                && Some(inner.indentation) == indentation::of_line(text, opener.start)
        };
        inner.filter(is_culprit).last().map_or(opener, |culprit| culprit.opener)
    }

    /// The token of a cell.
    fn opener_at(&self, cell: usize) -> Option<Span> {
        let &Origin { start, end, .. } = self.origins.get(cell)?;
        // An inserted opener is nowhere in the input.
        (start < end).then_some(Span { start, end })
    }

    /// `closed` has what each closer that could come would lead to.
    pub(super) fn innermost_opener(
        &mut self,
        source: &mut dyn Source,
        closed: &[Closed],
    ) -> Option<Opener> {
        let text = source.bytes();
        let opener = |it: &Closed| {
            let closer = self.tables.symbol(it.state)?;
            let span = match it.opener {
                Cell::Real(cell) => self.opener_at(cell)?,
                Cell::Imagined(state) => self.queued_opener(self.tables.symbol(state)?, closer)?,
            };
            Some(Opener { span, closer })
        };
        let Opener { span, closer } =
            closed.iter().filter_map(opener).max_by_key(|it| it.span.start)?;
        Some(Opener { span: text.map_or(span, |text| self.blame(text, span, closer)), closer })
    }

    /// The last opener that is not closed, among the tokens that a fork has read ahead.
    fn queued_opener(&self, opener: u16, closer: u16) -> Option<Span> {
        let mut depth = 0_usize;
        for token in self.queue.iter().rev().take(MAX_QUEUED_TOKENS).map(|token| token.lexeme) {
            if token.kind == opener && depth == 0 {
                return (token.start < token.end)
                    .then_some(Span { start: token.start, end: token.end });
            }
            depth = depth + usize::from(token.kind == closer) - usize::from(token.kind == opener);
        }
        None
    }
}

/// Gives the state that lies so many cells under a closer's, or `None` past the bottom of the stack.
type StateUnder<'a> = &'a mut dyn FnMut(usize) -> Option<u16>;

/// How many cells under the state `closed` the opener of its closer lies. Direct code writes only
/// the cells that `inspected_cells` of the generator names, so no other may be read here.
pub(super) fn find_opener(tables: &Tables, closed: u16, state_under: StateUnder) -> Option<usize> {
    let across_tails = find_across_tails(tables, closed, state_under);
    let distance = tables.distance_to_opener(closed).into_iter().chain(across_tails).min()?;
    let keyword = tables.is_keyword(closed).then(|| find_keyword(tables, distance, state_under));
    Some(keyword.flatten().unwrap_or(distance))
}

/// The distance to the nearest opener that the tables' steps lead to.
fn find_across_tails(tables: &Tables, closed: u16, state_under: StateUnder) -> Option<usize> {
    // Each step comes with the distance of its state, and that of the opener if it has been passed.
    let first_steps = tables.opener_steps(closed, CLOSER_QUESTION);
    let mut steps = Vec::from_iter(first_steps.map(|step| (step, 0, None)));
    let (mut next, mut nearest) = (0, None);
    while let Some(&(step, distance, passed)) = steps.get(next) {
        next += 1;
        let opener = (step.opener != NONE).then(|| distance + usize::from(step.opener)).or(passed);
        if step.question == NONE {
            nearest = nearest.into_iter().chain(opener).min();
            continue;
        }
        let distance = distance + usize::from(step.under);
        for step in tables.opener_steps(state_under(distance)?, step.question) {
            // The readings of an ambiguous arm meet again, and would multiply at each tail.
            if !steps.contains(&(step, distance, opener)) {
                steps.push((step, distance, opener));
            }
        }
    }
    nearest
}

/// A keyword's opener is a keyword: the nearest one from `opener` down. The states that LL predicts
/// have no symbol and are not counted, so that it looks as far as LR does.
fn find_keyword(tables: &Tables, opener: usize, state_under: StateUnder) -> Option<usize> {
    let cells = (opener..).map_while(|distance| Some((distance, state_under(distance)?)));
    let symbols = cells.filter(|&(_, state)| tables.symbol(state).is_some());
    let mut nearest = symbols.take(1 + MAX_SYMBOLS_TO_KEYWORD);
    nearest.find(|&(_, state)| tables.is_keyword(state)).map(|(distance, _)| distance)
}

/// A closer that could come: the state that it leads to, and the cell of its opener.
pub(super) struct Closed {
    pub state: u16,
    pub opener: Cell,
}
