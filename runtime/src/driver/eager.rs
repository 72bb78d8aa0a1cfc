//! The table driver for a grammar that could have had direct code.
//!
//! Like direct code it runs each action at once and only stops at an error, which
//! [`diagnose`](super::diagnose) then describes. With nothing to take back, it keeps all in locals.

use crate::actions::{Actions, Location};
use crate::direct::Stop;
use crate::lexer::text_of;
use alloc::vec::Vec;
use sentential_format::tables::{ACCEPT, PREDICT, REDUCE, REDUCE_EMPTY, RETURN, Tables};

/// `read` gives the kind, start and end of the token at or after a position. The value is left in
/// `actions`.
#[inline(never)]
pub fn parse_eagerly<'input, A: Actions<&'input str>>(
    tables: &'static Tables,
    mut state: u16,
    input: &'input str,
    mut read: impl FnMut(usize) -> (u16, usize, usize),
    actions: &mut A,
) -> Result<(), Stop<A::Error>> {
    let automaton = tables.automaton();
    // The states under the top one.
    let mut below: Vec<u16> = Vec::new();
    let mut before = 0;
    loop {
        let (token, start, end) = read(before);
        let place = Location { before, start, end };
        let mut reduce = |production: u16| {
            actions.reduce(production, place).map_err(|failure| Some((failure, Some(start))))
        };
        // Rising by more cells than there are states repeats one, and would never end.
        let ceiling = below.len() + automaton.state_count();
        let mut action = automaton.action(state, token);
        while !automaton.is_shift(action) {
            let step = automaton.decode(action).ok_or(None)?;
            let kind = step.kind();
            if kind <= RETURN {
                below.truncate(below.len().wrapping_sub(step.count()).wrapping_add(1));
                state = automaton.goto(*below.last().ok_or(None)?, step);
            } else if kind <= PREDICT && below.len() <= ceiling {
                below.push(state);
                state =
                    if kind == PREDICT { step.predicted() } else { automaton.goto(state, step) };
            } else {
                return if kind == ACCEPT { Ok(()) } else { Err(None) };
            }
            if kind == REDUCE || kind == REDUCE_EMPTY {
                reduce(step.production())?;
            }
            action = automaton.action(state, token);
        }
        below.push(core::mem::replace(&mut state, action));
        before = end;
        actions
            .shift(token, text_of(input, start, end), place)
            .map_err(|failure| Some((failure, None)))?;
    }
}
