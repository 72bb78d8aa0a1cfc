//! Builds the tree of a valid text by the dense tables.
//!
//! It never has to take a move back or describe an error, which makes it about twice as fast as the
//! driver. At an error, and where the text is very deep or would take long, it gives up and the
//! driver starts over.

mod postorder;

use super::Blueprint;
use super::entries::Entries;
use crate::lexer::{Direct, ValidText};
use crate::source::Lexeme;
use crate::values::unlikely;
use alloc::vec::Vec;
use postorder::{Postorder, Stretch};
use sentential_format::dense::{Dense, Operation};

/// A stack of fixed size needs no checks of its bounds, and stops moves that would rise for ever.
const MAX_HEIGHT: usize = 1024;

/// A state, and the elements of its symbol.
#[derive(Clone, Copy, Default)]
struct Cell {
    state: u16,
    stretch: Stretch,
}

#[inline(always)]
pub(super) fn build<D: Direct<Input = str>>(
    blueprint: &Blueprint,
    dense: &Dense,
    mut state: u16,
    text: &str,
) -> Option<Entries> {
    let (lexicon, mut drafts) = (blueprint.lexicon, Postorder::new(blueprint, text));
    let mut source = ValidText::<D>::new(lexicon, blueprint.functions, text);
    // A stack that is no higher than `max_depth` cannot be too deep.
    let max_top = blueprint.tables.max_depth.unwrap_or(usize::MAX).min(MAX_HEIGHT - 1);
    let mut cells = [Cell::default(); MAX_HEIGHT];
    cells[0].state = state;
    let (mut top, mut before) = (0, 0);
    loop {
        let (mut kind, mut start, mut end) = source.next(lexicon, before);
        if usize::from(kind) >= dense.token_count() || lexicon.is_soft(kind) {
            unlikely();
            let (cells, budget) = (&cells[..=top], &mut drafts.budget);
            let takes = |soft| takes(dense, cells, budget, soft);
            Lexeme { kind, start, end } =
                source.settle(lexicon, Lexeme { kind, start, end }, before, takes)?;
            if drafts.budget == 0 || usize::from(kind) >= dense.token_count() {
                return None;
            }
        }
        let shifted = loop {
            let action = dense.action(state, kind);
            let is_up_to = |operation| dense.is_up_to(action, operation);
            if is_up_to(Operation::Shift) {
                break action;
            }
            let (step, stretch);
            if is_up_to(Operation::Wrap) {
                step = dense.step(action);
                stretch = drafts.wrap(step.subject, step.fields[0][1]);
            } else if is_up_to(Operation::Node) {
                step = dense.step(action);
                for [depth, field] in step.fields {
                    drafts.bind_last(cells[(top - usize::from(depth)) % MAX_HEIGHT].stretch, field);
                }
                top = top + 1 - usize::from(step.count);
                stretch = drafts.node(step.subject, cells[top % MAX_HEIGHT].stretch, before);
            } else if is_up_to(Operation::Join) {
                step = dense.step(action);
                top = top + 1 - usize::from(step.count);
                stretch = drafts.extend(cells[top % MAX_HEIGHT].stretch);
            } else if top >= max_top || !is_up_to(Operation::Accept) {
                return None;
            } else if is_up_to(Operation::Plan) {
                step = dense.step(action);
                let (under, plan) = (top - usize::from(step.count), usize::from(step.subject));
                stretch = drafts.carry_out(&blueprint.plans[plan], &cells[under..=top], before);
                top = (drafts.budget > 0).then_some(under + 1)?;
            } else if is_up_to(Operation::Predict) {
                (state, top) = (dense.step(action).subject, top + 1);
                cells[top] = Cell { state, stretch: drafts.nothing() };
                continue;
            } else {
                return drafts.finish(before);
            }
            state = dense.goto(cells[(top - 1) % MAX_HEIGHT].state, step);
            cells[top % MAX_HEIGHT] = Cell { state, stretch };
        };
        (state, top) = (shifted, top + 1);
        *cells[..=max_top].get_mut(top)? =
            Cell { state, stretch: drafts.token::<D>(kind, before, start) };
        source.follow(lexicon, kind);
        before = end;
    }
}

/// Whether the token would be shifted. The answer is worthless once the budget is spent.
#[inline(never)]
fn takes(dense: &Dense, mut cells: &[Cell], budget: &mut usize, kind: u16) -> bool {
    let (mut state, mut above) = (cells[cells.len() - 1].state, Vec::new());
    while *budget > 0 {
        *budget -= 1;
        let action = dense.action(state, kind);
        if dense.is_up_to(action, Operation::Shift) || !dense.is_up_to(action, Operation::Predict) {
            return dense.is_up_to(action, Operation::Accept);
        }
        let step = dense.step(action);
        let from_above = above.len().min(step.count.into());
        above.truncate(above.len() - from_above);
        cells = &cells[..cells.len() + from_above - usize::from(step.count)];
        let under = above.last().copied().unwrap_or(cells[cells.len() - 1].state);
        state = if dense.is_up_to(action, Operation::Plan) {
            dense.goto(under, step)
        } else {
            step.subject
        };
        above.push(state);
    }
    true
}
