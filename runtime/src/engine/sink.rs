//! What the engine's moves are made for: values, a tree, both or nothing.

use super::replay::Revisable;
use crate::Span;
use crate::actions::Failure;
use crate::stack::{Cell, Location};
use alloc::vec::Vec;
use core::convert::Infallible;
use sentential_format::automaton::Reduction;
use sentential_format::kind::Kind;

/// Gets the moves of a parse. Each call is for a token that is sure to be shifted, so a sink never
/// has to take a reduction back.
pub trait Sink<Payload> {
    type Output;
    /// What an action may fail with.
    type Error;

    /// Unless it has, the gaps between tokens are not read again.
    const HAS_SKIP_ACTIONS: bool;

    fn shift(&mut self, token: Kind, payload: Payload, step: Step, is_inserted: bool);

    /// `cells` are as for [`Actions::reduce`](crate::actions::Actions::reduce).
    fn reduce(&mut self, reduction: Reduction, step: Step, cells: &[Cell]);

    /// Follows recovery, which has taken cells off the stack.
    fn pop(&mut self, popped: &Popped);

    /// The sink itself, if it builds a tree.
    fn as_revisable(&mut self) -> Option<&mut dyn Revisable>;

    /// What a token of an undecided kind is now, if the conditions can be asked.
    fn answer(&self, kind: Kind, payload: &Payload) -> Option<Kind>;

    /// Runs the action with this number on a skip.
    fn skip(&mut self, action: u16, payload: Payload, at: Span);

    /// Whether the rest of the input is of no use to it.
    fn is_done(&self) -> bool;

    /// The actions that have failed since the last call.
    fn take_failures(&mut self) -> Vec<Failed<Self::Error>>;

    /// `is_accepted` tells whether the parse has come to its end.
    fn finish(self, is_accepted: bool) -> Self::Output;
}

/// Where a move is made, on the stack and in the input.
#[derive(Clone, Copy)]
pub struct Step {
    /// The index of the cell that the move writes, which is then the top.
    pub cell: usize,
    pub at: Location,
}

pub struct Failed<E> {
    pub(crate) failure: Failure<E>,
    pub(crate) given: Given,
}

/// What an action that has failed was given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Given {
    /// The text of a skip, which holds no token.
    Skip,
    /// Tokens, of which the last may be an inserted one if it `ends_empty`.
    Tokens { ends_empty: bool },
}

/// The cells that recovery has popped.
#[derive(Default)]
pub struct Popped {
    /// The index of the lowest of them, if there are any.
    pub(crate) first_cell: Option<usize>,
    /// The symbols of those that have one, the topmost first.
    pub(crate) symbols: Vec<u16>,
}

/// The sink that only lets errors be found.
pub struct Nothing;

impl<Payload> Sink<Payload> for Nothing {
    type Output = ();
    type Error = Infallible;

    const HAS_SKIP_ACTIONS: bool = false;

    #[inline(always)]
    fn shift(&mut self, _: Kind, _: Payload, _: Step, _: bool) {}

    #[inline(always)]
    fn reduce(&mut self, _: Reduction, _: Step, _: &[Cell]) {}

    fn pop(&mut self, _: &Popped) {}

    fn as_revisable(&mut self) -> Option<&mut dyn Revisable> {
        None
    }

    fn answer(&self, _: Kind, _: &Payload) -> Option<Kind> {
        None
    }

    fn skip(&mut self, _: u16, _: Payload, _: Span) {}

    #[inline(always)]
    fn is_done(&self) -> bool {
        false
    }

    fn take_failures(&mut self) -> Vec<Failed<Infallible>> {
        Vec::new()
    }

    fn finish(self, _: bool) {}
}
