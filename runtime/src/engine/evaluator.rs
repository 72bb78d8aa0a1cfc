//! The sink that runs the user's actions, up to the first that fails.

use super::replay::Revisable;
use super::sink::{Failed, Given, Popped, Sink, Step};
use crate::Span;
use crate::actions::{Actions, Failure};
use crate::stack::Cell;
use alloc::vec::Vec;
use sentential_format::automaton::Reduction;
use sentential_format::kind::Kind;

pub struct Evaluator<A, E> {
    actions: A,
    /// After a failure the values no longer match the states, so no action may run.
    has_failed: bool,
    failure: Option<Failed<E>>,
    /// Whether the parse ends at a failure, or goes on to find the syntax errors.
    ends_at_failure: bool,
    /// Where the latest inserted token lies.
    last_insertion: Option<usize>,
}

impl<A, E> Evaluator<A, E> {
    /// An evaluator for a parse that recovers.
    #[inline]
    pub fn new(actions: A) -> Self {
        Self {
            actions,
            has_failed: false,
            failure: None,
            ends_at_failure: false,
            last_insertion: None,
        }
    }

    /// An evaluator for a parse that ends at its first error.
    #[inline]
    pub fn strict(actions: A) -> Self {
        Self { ends_at_failure: true, ..Self::new(actions) }
    }

    /// An `Option<E>` has no size if `E` has no values, and the optimiser then drops all these tests.
    #[inline(always)]
    fn has_failed(&self) -> bool {
        size_of::<Option<E>>() > 0 && self.has_failed
    }

    #[inline(always)]
    fn run(&mut self, action: impl FnOnce(&mut A) -> Result<(), Failure<E>>) {
        if !self.has_failed()
            && let Err(failure) = action(&mut self.actions)
        {
            self.fail(failure);
        }
    }

    #[cold]
    fn fail(&mut self, failure: Failure<E>) {
        let ends_empty = self.last_insertion == Some(failure.span.end);
        self.failure = Some(Failed { failure, given: Given::Tokens { ends_empty } });
        self.has_failed = true;
    }
}

impl<Payload, A: Actions<Payload>> Sink<Payload> for Evaluator<A, A::Error> {
    /// The actions, if they hold the value of the input.
    type Output = Option<A>;
    type Error = A::Error;

    const HAS_SKIP_ACTIONS: bool = A::HAS_SKIP_ACTIONS;

    #[inline(always)]
    fn shift(&mut self, token: Kind, payload: Payload, Step { at, .. }: Step, is_inserted: bool) {
        if is_inserted && at.start == at.end {
            self.last_insertion = Some(at.end);
        }
        self.run(
            #[inline(always)]
            |actions| actions.shift(token, payload, at),
        );
    }

    #[inline(always)]
    fn reduce(&mut self, reduction: Reduction, Step { at, .. }: Step, cells: &[Cell]) {
        if let Some(production) = reduction.production() {
            self.run(
                #[inline(always)]
                |actions| actions.reduce(production, at, cells),
            );
        }
    }

    fn pop(&mut self, popped: &Popped) {
        if !self.has_failed {
            popped.symbols.iter().for_each(|&symbol| self.actions.discard(symbol));
        }
    }

    fn as_revisable(&mut self) -> Option<&mut dyn Revisable> {
        None
    }

    #[inline]
    fn answer(&self, kind: Kind, payload: &Payload) -> Option<Kind> {
        if self.has_failed { None } else { self.actions.answer(kind, payload) }
    }

    fn skip(&mut self, action: u16, payload: Payload, at: Span) {
        if !self.has_failed()
            && let Err(failure) = self.actions.skip(action, payload, at)
        {
            self.failure = Some(Failed { failure, given: Given::Skip });
            self.has_failed = true;
        }
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        self.has_failed() && self.ends_at_failure
    }

    fn take_failures(&mut self) -> Vec<Failed<A::Error>> {
        Vec::from_iter(self.failure.take())
    }

    #[inline]
    fn finish(self, is_accepted: bool) -> Option<A> {
        (is_accepted && !self.has_failed).then_some(self.actions)
    }
}
