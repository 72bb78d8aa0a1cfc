//! Builds the tree of a valid text by the dense tables.
//!
//! It never has to take a move back or describe an error, which makes it about twice as fast as the
//! driver. At an error, and wherever it would need long, it gives up and the driver starts over.

mod postorder;

use super::Blueprint;
use super::entries::Entries;
use crate::lexer::{Direct, Text};
use crate::source::Lexeme;
use alloc::vec::Vec;
use postorder::{Postorder, Stretch};
use sentential_format::dense::{ACCEPT, Dense, JOIN, NODE, PLAN, PREDICT, WRAP};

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
    let mut source = Text::<D>::with_direct(blueprint.lexicon, blueprint.functions, text);
    let mut drafts = Postorder::new(blueprint, text);
    // A stack that is no higher than `max_depth` cannot be too deep.
    let max_height = blueprint.tables.max_depth.unwrap_or(usize::MAX).saturating_add(1);
    let mut cells = alloc::vec![Cell { state, ..Cell::default() }; FIRST_HEIGHT.min(max_height)];
    let (mut top, mut before) = (0, 0);
    loop {
        let mut lexeme = source.token(before);
        if usize::from(lexeme.kind) >= dense.token_count || blueprint.lexicon.is_soft(lexeme.kind) {
            lexeme = settle(dense, &cells[..=top], &mut drafts.budget, &mut source, lexeme, before)?;
        }
        // Rising by more cells than there are states repeats one, and would never end.
        let ceiling = top + dense.state_count;
        loop {
            let action = dense.action(state, lexeme.kind);
            let stretch;
            if dense.is_shift(action) {
                (state, stretch) = (action, drafts.token::<D>(before, lexeme));
                top += 1;
                put(&mut cells, top, Cell { state, stretch }, max_height)?;
                break;
            }
            let step = dense.step(action)?;
            let under = top - usize::from(step.count);
            if step.operation == WRAP {
                stretch = drafts.wrap(step.subject, step.fields[0][1]);
            } else if step.operation == NODE {
                for [depth, field] in step.fields {
                    drafts.bind_last(cells[top - usize::from(depth)].stretch, field);
                }
                stretch = drafts.node(step.subject, cells[under + 1].stretch, before);
            } else if step.operation == JOIN {
                stretch = drafts.extend(cells[under + 1].stretch);
            } else if step.operation == ACCEPT {
                return drafts.finish(before);
            } else if top > ceiling {
                return None;
            } else if step.operation == PLAN {
                let plan = blueprint.plans[usize::from(step.subject)];
                stretch = drafts.carry_out(plan, &cells[under..=top], before)?;
            } else {
                (state, top) = (step.subject, top + 1);
                put(&mut cells, top, Cell { state, stretch: drafts.nothing() }, max_height)?;
                continue;
            }
            (state, top) = (dense.goto(cells[under].state, step.rule), under + 1);
            put(&mut cells, top, Cell { state, stretch }, max_height)?;
        }
        source.pass(blueprint.lexicon, lexeme);
        before = lexeme.end;
    }
}

#[inline(always)]
fn put(cells: &mut Vec<Cell>, index: usize, cell: Cell, max_height: usize) -> Option<()> {
    match cells.get_mut(index) {
        Some(slot) => *slot = cell,
        None => *cells = grown(core::mem::take(cells), cell, max_height)?,
    }
    Some(())
}

/// Taking the list by value lets the caller keep it in registers.
#[cold]
fn grown(mut cells: Vec<Cell>, cell: Cell, max_height: usize) -> Option<Vec<Cell>> {
    (cells.len() < max_height).then(|| {
        cells.resize(max_height.min(2 * cells.len()), cell);
        cells
    })
}

/// The token that stands where `lexeme` is the best match, if that is one of the grammar's.
#[inline(never)]
fn settle<D: Direct>(
    dense: &Dense,
    cells: &[Cell],
    budget: &mut usize,
    source: &mut Text<'_, D>,
    lexeme: Lexeme,
    before: usize,
) -> Option<Lexeme> {
    let lexeme = source.settle(lexeme, before, |_, soft| takes(dense, cells, budget, soft));
    (*budget > 0 && usize::from(lexeme.kind) < dense.token_count).then_some(lexeme)
}

/// Whether the token would be shifted. The answer is worthless once the budget is spent.
fn takes(dense: &Dense, mut cells: &[Cell], budget: &mut usize, kind: u16) -> bool {
    let (mut state, mut above) = (cells[cells.len() - 1].state, Vec::new());
    while *budget > 0 {
        *budget -= 1;
        let action = dense.action(state, kind);
        if dense.is_shift(action) {
            break;
        }
        let Some(step) = dense.step(action) else { return false };
        let from_above = above.len().min(step.count.into());
        above.truncate(above.len() - from_above);
        cells = &cells[..cells.len() + from_above - usize::from(step.count)];
        state = match step.operation {
            PREDICT => step.subject,
            _ => dense.goto(above.last().copied().unwrap_or(cells[cells.len() - 1].state), step.rule),
        };
        above.push(state);
    }
    true
}
