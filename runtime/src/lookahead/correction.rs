//! Lookahead correction: whether a token that has a reduction is shifted in the end.
//!
//! Tables merge states, so a token may still be refused after some reductions. They are tried here
//! on the states alone, before any action runs for them.

use crate::stack::Cell;
use sentential_format::automaton::{Action, Automaton, Code, Column};
use sentential_format::kind::Kind;

/// A check gives up after this many reductions. The simulator then takes over, whose shortcuts keep
/// a token that is refused again and again at the bottom of a deep stack from costing its depth.
pub(crate) const MAX_CHECKED_REDUCTIONS: usize = 64;
/// A check also gives up when it has pushed this many states. Each is an empty symbol or a prediction,
/// of which real arms have far fewer in a row.
const MAX_PUSHED: usize = 32;

/// Whether the token of `column` is taken, on a stack of `cells` with `state` on top of them. `code`
/// is its action there. The answer is `None` where only the simulator can tell, as at a fork.
#[inline(always)]
pub(crate) fn is_taken(
    automaton: &Automaton,
    column: Column<'_>,
    (cells, mut state): (&[Cell], u16),
    mut code: Code,
) -> Option<bool> {
    // The stack is `cells[..real]`, then `pushed[..imagined]`, and then `state`.
    let (mut real, mut imagined, mut pushed) = (cells.len(), 0, [0; MAX_PUSHED]);
    for _ in 0..MAX_CHECKED_REDUCTIONS {
        if automaton.is_certain(code) {
            return Some(true);
        }
        let reduction = match automaton.decode(code) {
            Action::Reduce(reduction) => reduction,
            Action::Shift(_) | Action::Accept => return Some(true),
            Action::Error => return Some(false),
            Action::Fork(_) => return None,
        };
        let length = reduction.length();
        let under = if length > imagined {
            real -= length - imagined - 1;
            imagined = 0;
            cells.get(real.wrapping_sub(1)).map_or(0, |cell| cell.state)
        } else if length == 0 {
            *pushed.get_mut(imagined)? = state;
            imagined += 1;
            state
        } else {
            imagined -= length - 1;
            pushed[(imagined - 1) % MAX_PUSHED]
        };
        state = automaton.goto(under, reduction);
        code = column.action(state);
    }
    None
}

/// [`is_taken`] for any kind, on a stack of `cells` as they are.
#[inline(always)]
pub(crate) fn takes(automaton: &Automaton, cells: &[Cell], kind: Kind) -> Option<bool> {
    let (Some(column), [under @ .., top]) = (automaton.column(kind), cells) else {
        return Some(false);
    };
    is_taken(automaton, column, (under, top.state), column.action(top.state))
}
