//! Small pieces that generated code would otherwise repeat.

use crate::Span;
use crate::actions::Failure;
use alloc::vec::Vec;

/// Why direct code gave up: a syntax error (`None`), or a failed action. The failure of a rule's
/// action comes with the start of the next token.
pub type Stop<E> = Option<(Failure<E>, Option<usize>)>;

/// The bytes of call stack that recursive descent takes before it hands over to the table driver.
/// That leaves a thread of 64 KiB room for the caller, the driver and the actions.
const DESCENT_STACK_BYTES: usize = 16 * 1024;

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

/// Pushes onto a stack of states, whose newest are packed into the word `recent`, `BITS` each, and
/// gives the new word. States are not zero. A shallow parse touches no memory for them.
#[inline]
pub fn push_state<const BITS: u32>(recent: u64, older: &mut Vec<u64>, state: u64) -> u64 {
    if recent >> (u64::BITS - BITS) == 0 {
        return recent << BITS | state;
    }
    set_aside(recent, older);
    state
}

#[cold]
fn set_aside(recent: u64, older: &mut Vec<u64>) {
    older.push(recent);
}

#[inline]
pub fn pop_state<const BITS: u32>(recent: u64, older: &mut Vec<u64>) -> u64 {
    match recent >> BITS {
        0 => take_back(older),
        rest => rest,
    }
}

#[cold]
fn take_back(older: &mut Vec<u64>) -> u64 {
    pop(older)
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

/// Tells how much call stack is in use by the address of a local, which costs no counter and
/// holds whatever the size of a frame.
#[derive(Clone, Copy)]
pub struct StackGauge {
    floor: usize,
}

impl StackGauge {
    #[inline]
    pub fn here() -> Self {
        Self { floor: stack_address().wrapping_sub(DESCENT_STACK_BYTES) }
    }

    /// Stacks grow down or up, so the room reaches both ways from where the gauge was made.
    #[inline]
    pub fn is_full(self) -> bool {
        stack_address().wrapping_sub(self.floor) > 2 * DESCENT_STACK_BYTES
    }
}

#[inline]
fn stack_address() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}
