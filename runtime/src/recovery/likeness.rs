//! Measures and compares imagined stacks, which may hold the same symbols although they were built
//! from other tokens.

use super::tuning::CELLS_PER_STEP;
use crate::lookahead::{Configuration, Simulator};
use sentential_format::tables::{Insertion, Tables};

/// The index of the top cell of a single stack. Finding it walks all imagined cells, which is counted.
pub(super) fn top_index(simulator: &mut Simulator, stack: Configuration) -> usize {
    let (real, imagined) = simulator.stacks.footing(stack);
    simulator.stacks.count_steps(imagined / CELLS_PER_STEP);
    real + imagined
}

/// In how many states two stacks differ that have just taken the same token, if they may hold the same
/// symbols.
pub(super) fn count_differences(
    simulator: &mut Simulator,
    mut stack: Configuration,
    mut other: Configuration,
) -> Option<usize> {
    if stack.state != other.state || stack.is_split || other.is_split {
        return (stack == other).then_some(0);
    }
    let mut count = 0;
    while stack != other {
        if stack.below == 0
            || other.below == 0
            || !are_alike(simulator.tables, stack.state, other.state)
        {
            return None;
        }
        simulator.stacks.count_steps(1);
        count += usize::from(stack.state != other.state);
        (stack, other) = (simulator.stacks.pop(stack), simulator.stacks.pop(other));
    }
    Some(count)
}

/// Whether two states may stand for the same symbol, under cells that are alike. With unit rules
/// eliminated, the state of an operand depends on what it is made of, as a name or a sum.
pub(super) fn are_alike(tables: &Tables, state: u16, other: u16) -> bool {
    let is_operand = |state| {
        tables.symbol(state).is_some()
            && tables.token(state).is_none_or(|it| tables.insertion(it) != Insertion::Fixed)
    };
    state == other || is_operand(state) && is_operand(other)
}
