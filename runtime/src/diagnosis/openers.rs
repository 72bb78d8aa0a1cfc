//! Finds the innermost construct that is open at an error.

use crate::Span;
use crate::engine::Parser;
use crate::lookahead::{Configuration, Stacks, Under};
use crate::stack::Cell;
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::{CLOSER_QUESTION, MAX_SYMBOLS_TO_KEYWORD, Tables};

/// A closer that could come, and the cell of its opener.
pub(super) struct Closed {
    closer: Kind,
    opener: Under,
    /// The cell that a message points at.
    shown: Under,
    /// How far those two lie under the closer.
    distances: [usize; 2],
    /// The height of its stack, and how many of those cells are imagined.
    height: (usize, usize),
}

impl Closed {
    /// The constructs that are closed on `singles`, the stacks of a configuration that has just taken
    /// a closer. Of those that are alike, only the lowest counts. An algorithm that merges their
    /// states sees no other, and all algorithms must show the same opener.
    pub fn on(tables: &Tables, stacks: &mut Stacks, singles: &[Configuration]) -> Vec<Self> {
        let mut all = Vec::new();
        for closed in singles.iter().filter_map(|&single| Self::of(tables, stacks, single)) {
            match all.iter_mut().find(|it: &&mut Self| it.distances == closed.distances) {
                Some(alike) if closed.height < alike.height => *alike = closed,
                Some(_) => {}
                None => all.push(closed),
            }
        }
        all
    }

    fn of(tables: &Tables, stacks: &mut Stacks, config: Configuration) -> Option<Self> {
        let (real, imagined) = stacks.footing(config);
        let mut state_under = |distance| {
            (distance <= real + imagined).then(|| match stacks.cell_under(config, distance) {
                Under::Real(cell) => stacks.real[cell].state,
                Under::Imagined(state) => state,
            })
        };
        let distances = find_opener(tables, config.state, &mut state_under)?;
        let [opener, shown] = distances.map(|distance| stacks.cell_under(config, distance));
        let height = (real + imagined, imagined);
        Some(Self { closer: tables.token(config.state)?, opener, shown, distances, height })
    }
}

/// A construct that lacks its closer.
#[derive(Clone, Copy)]
pub(super) struct Open {
    /// The token that a message points at.
    pub span: Span,
    pub closer: Kind,
    /// The opener's cell, unless it lies among the tokens that a fork has read ahead.
    pub cell: Option<usize>,
}

impl Open {
    /// The construct whose closer is in the top cell.
    pub fn closed_by_top(tables: &Tables, cells: &[Cell]) -> Option<Self> {
        let top = cells.len() - 1;
        let mut state_under = |distance| Some(cells[top.checked_sub(distance)?].state);
        let [opener, shown] = find_opener(tables, cells[top].state, &mut state_under)?;
        let span = cells[top - shown].origin.span();
        Self::new(span, tables.token(cells[top].state)?, Some(top - opener))
    }

    /// An inserted opener is nowhere in the input, and gives `None`.
    fn new(span: Span, closer: Kind, cell: Option<usize>) -> Option<Self> {
        (span.start < span.end).then_some(Self { span, closer, cell })
    }
}

pub(super) fn innermost(parser: &Parser, closers: &[Closed]) -> Option<Open> {
    let open = |&Closed { closer, opener, shown, .. }: &Closed| {
        let span = match shown {
            Under::Real(cell) => parser.stack.cells()[cell].origin.span(),
            Under::Imagined(state) => queued(parser, parser.tables.token(state)?, closer)?,
        };
        Open::new(span, closer, if let Under::Real(cell) = opener { Some(cell) } else { None })
    };
    closers.iter().filter_map(open).max_by_key(|open| open.span.start)
}

/// The last opener that is not closed, among the tokens that a fork has read ahead.
fn queued(parser: &Parser, opener: Kind, closer: Kind) -> Option<Span> {
    let mut depth = 0_usize;
    for lexeme in parser.lookahead.recent.backwards() {
        let kind = parser.tables.columns.base(lexeme.kind);
        if kind == opener && depth == 0 {
            return Some(lexeme.span());
        }
        depth = depth + usize::from(kind == closer) - usize::from(kind == opener);
    }
    None
}

/// Gives the state that lies so many cells under a closer's, or `None` past the bottom of the stack.
type StateUnder<'a> = &'a mut dyn FnMut(usize) -> Option<u16>;

/// How many cells under the state `closed` its opener lies, and the token to show for that. Direct
/// code writes only the cells that the generator's `inspected_cells` names, so no other may be read.
fn find_opener(tables: &Tables, closed: u16, state_under: StateUnder) -> Option<[usize; 2]> {
    let across_tails = find_across_tails(tables, closed, state_under);
    let distance = tables.distance_to_opener(closed).into_iter().chain(across_tails).min()?;
    let keyword = tables.is_keyword(closed).then(|| find_keyword(tables, distance, state_under));
    Some([distance, keyword.flatten().unwrap_or(distance)])
}

/// The distance to the nearest opener that the tables' steps lead to.
fn find_across_tails(tables: &Tables, closed: u16, state_under: StateUnder) -> Option<usize> {
    // Each step comes with the distance of its state, and that of the opener if it has been passed.
    let first_steps = tables.opener_steps(closed, CLOSER_QUESTION);
    let mut steps = Vec::from_iter(first_steps.map(|step| (step, 0, None)));
    let (mut next, mut nearest) = (0, None);
    while let Some(&(step, distance, passed)) = steps.get(next) {
        next += 1;
        let opener = step.opener.map(|it| distance + usize::from(it)).or(passed);
        let Some(question) = step.question else {
            nearest = nearest.into_iter().chain(opener).min();
            continue;
        };
        let distance = distance + usize::from(step.under);
        for step in tables.opener_steps(state_under(distance)?, question) {
            // The readings of an ambiguous arm meet again, and would multiply at each tail.
            if !steps.contains(&(step, distance, opener)) {
                steps.push((step, distance, opener));
            }
        }
    }
    nearest
}

/// What a keyword closes is shown at a keyword: the nearest one from `opener` down. The states that
/// LL predicts have no symbol and are not counted, so that it looks as far as LR does.
fn find_keyword(tables: &Tables, opener: usize, state_under: StateUnder) -> Option<usize> {
    let cells = (opener..).map_while(|distance| Some((distance, state_under(distance)?)));
    let symbols = cells.filter(|&(_, state)| tables.symbol(state).is_some());
    let mut nearest = symbols.take(1 + MAX_SYMBOLS_TO_KEYWORD);
    nearest.find(|&(_, state)| tables.is_keyword(state)).map(|(distance, _)| distance)
}
