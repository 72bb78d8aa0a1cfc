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
use sentential_format::tables::Role;

/// So many are looked at for an error, the latest ones.
const MAX_MISFITS: usize = 64;
/// How far under a bracket the keyword of its construct is looked for, and how far back in a fork
/// an opener.
const MAX_CELLS_TO_KEYWORD: usize = 6;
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
        let cell = top.index.checked_sub(self.tables.distance_to_opener(top.state)?)?;
        let opener = self.opener_at(cell, top.state, true)?;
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

    /// The token of a cell. In a text, whose cells are all written, a keyword's opener is a keyword.
    fn opener_at(&self, cell: usize, closed: u16, is_text: bool) -> Option<Span> {
        let is_keyword = |&cell: &usize| self.tables.is_keyword(self.stack.state_at(cell));
        let mut cells = (cell.saturating_sub(MAX_CELLS_TO_KEYWORD)..=cell).rev();
        let keyword = (is_text && self.tables.is_keyword(closed)).then(|| cells.find(is_keyword));
        let &Origin { start, end, .. } = self.origins.get(keyword.flatten().unwrap_or(cell))?;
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
                Cell::Real(cell) => self.opener_at(cell, it.state, text.is_some())?,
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

/// A closer that could come: the state that it leads to, and the cell of its opener.
pub(super) struct Closed {
    pub state: u16,
    pub opener: Cell,
}
