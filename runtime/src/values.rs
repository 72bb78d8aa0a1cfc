//! Small pieces that generated code would otherwise repeat.

use crate::Span;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

pub use sentential_format::unlikely;

#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => out_of_step(),
    }
}

/// `Vec::push` builds a value with a destructor in memory, in case growing panics, and then copies it
/// with loads that must wait for those stores. This one lets the value be written in its place.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    let value = ManuallyDrop::new(value);
    while stack.len() == stack.capacity() {
        grow(stack);
    }
    stack.push(ManuallyDrop::into_inner(value));
}

#[cold]
#[inline(never)]
fn grow<T>(stack: &mut Vec<T>) {
    stack.reserve(1);
}

#[inline]
pub fn top<T>(stack: &mut [T]) -> &mut T {
    match stack {
        [.., value] => value,
        [] => out_of_step(),
    }
}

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

#[inline]
pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// The span of symbols whose first token starts at `start`. If they have none, that is the next
/// token, and the span is the empty one at `end`.
#[inline]
pub fn span(start: usize, end: usize) -> Span {
    Span { start: start.min(end), end }
}
