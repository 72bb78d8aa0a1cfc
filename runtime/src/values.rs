//! Small pieces that generated code would otherwise repeat.

use crate::Span;
use alloc::vec::Vec;

#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => out_of_step(),
    }
}

#[inline]
pub fn top<T>(stack: &mut [T]) -> &mut T {
    match stack {
        [.., value] => value,
        [] => out_of_step(),
    }
}

/// Tells the optimiser that the path through this call is the rarer one.
#[cold]
#[inline]
pub fn unlikely() {}

#[cold]
fn out_of_step() -> ! {
    unreachable!("the automaton pops only what it has pushed")
}

#[inline]
pub fn list_of<T>(item: T) -> Vec<T> {
    // The capacity that a first `push` would choose, without the detour through growing.
    let mut list = Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 });
    list.push(item);
    list
}

/// The span of symbols whose first token starts at `start`. If they have none, that is the next
/// token, and the span is the empty one at `end`.
#[inline]
pub fn span(start: usize, end: usize) -> Span {
    Span { start: start.min(end), end }
}
