//! Builds the tree of a valid text by the dense tables.
//!
//! It never has to take a move back or describe an error, which makes it about twice as fast as the
//! driver. At an error, and wherever it would need long, it gives up and the driver starts over.

mod postorder;

use super::Blueprint;
use super::entries::Entries;
use crate::lexer::{Direct, ValidText};
use crate::source::Lexeme;
use crate::values::unlikely;
use alloc::vec::Vec;
use postorder::{Postorder, Stretch};
use sentential_format::dense::{Dense, Operation};

const FIRST_HEIGHT: usize = 64;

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
    let max_height = blueprint.tables.max_depth.unwrap_or(usize::MAX).saturating_add(1);
    let mut cells = alloc::vec![Cell { state, ..Cell::default() }; FIRST_HEIGHT.min(max_height)];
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
        // Rising by more cells than there are states repeats one, and would never end.
        let ceiling = top + dense.state_count();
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
                    drafts.bind_last(cells[top - usize::from(depth)].stretch, field);
                }
                top = top + 1 - usize::from(step.count);
                stretch = drafts.node(step.subject, cells[top].stretch, before);
            } else if is_up_to(Operation::Join) {
                step = dense.step(action);
                top = top + 1 - usize::from(step.count);
                stretch = drafts.extend(cells[top].stretch);
            } else if top > ceiling || !is_up_to(Operation::Accept) {
                return None;
            } else if is_up_to(Operation::Plan) {
                step = dense.step(action);
                let (under, plan) = (top - usize::from(step.count), usize::from(step.subject));
                stretch = drafts.carry_out(&blueprint.plans[plan], &cells[under..=top], before);
                top = (drafts.budget > 0).then_some(under + 1)?;
            } else if is_up_to(Operation::Predict) {
                (state, top) = (dense.step(action).subject, top + 1);
                put(&mut cells, top, (state, drafts.nothing()), max_height)?;
                continue;
            } else {
                return drafts.finish(before);
            }
            state = dense.goto(cells[top - 1].state, step);
            put(&mut cells, top, (state, stretch), max_height)?;
        };
        (state, top) = (shifted, top + 1);
        put(&mut cells, top, (state, drafts.token::<D>(kind, before, start)), max_height)?;
        source.follow(lexicon, kind);
        before = end;
    }
}

#[inline(always)]
fn put(
    cells: &mut Vec<Cell>,
    index: usize,
    (state, stretch): (u16, Stretch),
    max_height: usize,
) -> Option<()> {
    if index >= cells.len() {
        *cells = grown(core::mem::take(cells), max_height);
    }
    let cell = cells.get_mut(index)?;
    (cell.state, cell.stretch) = (state, stretch);
    Some(())
}

/// Taking the list by value lets the caller keep it in registers.
#[cold]
fn grown(mut cells: Vec<Cell>, max_height: usize) -> Vec<Cell> {
    cells.resize(max_height.min(2 * cells.len()), Cell::default());
    cells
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
