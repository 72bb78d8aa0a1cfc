//! `#[catch]`: lets an `error` arm stand for a construct in which an action has failed.
//!
//! The parser knows nothing of it. From a failure on no action runs, and only the symbols are
//! followed, until a construct around it is complete whose rule has such an arm.

use crate::Span;
use crate::actions::{Actions, Failure};
use crate::engine::{Failed, Given, Popped, Revisable, Sink, Step};
use crate::stack::{Cell, Location};
use alloc::vec::Vec;
use sentential_format::automaton::Reduction;
use sentential_format::kind::Kind;
use sentential_format::tables::{Insertion, Tables};

pub struct Catches {
    pub tables: &'static Tables,
    /// By production: the symbol of its rule, and its length.
    pub shapes: &'static [(u16, u16)],
    pub arms: &'static [CatchArm],
}

pub struct CatchArm {
    pub production: u16,
    /// The symbols on each side of `error`. Only literals come after it.
    pub before: &'static [u16],
    pub after: &'static [u16],
}

/// The sink that runs the user's actions in a grammar with `#[catch]`.
pub struct Catcher<Payload, A: Actions<Payload>> {
    catches: &'static Catches,
    actions: A,
    /// Makes the payload of a token that an arm needs and the construct lacks.
    placeholder: fn(Kind) -> Payload,
    /// The parser's stack, with each symbol in place of its state and with its whole span.
    symbols: Vec<Cell>,
    lost: Option<Lost>,
    failures: Vec<Failed<A::Error>>,
}

#[derive(Clone, Copy)]
struct Lost {
    /// The symbols from this one on have no values.
    from: usize,
    /// Only a construct that starts by here is around the failure, which may be that of a skip.
    position: usize,
}

impl<Payload, A: Actions<Payload>> Catcher<Payload, A> {
    pub fn new(catches: &'static Catches, actions: A, placeholder: fn(Kind) -> Payload) -> Self {
        Self {
            catches,
            actions,
            placeholder,
            symbols: Vec::new(),
            lost: None,
            failures: Vec::new(),
        }
    }

    fn note(&mut self, result: Result<(), Failure<A::Error>>, lost: Lost, given: Given) {
        if let Err(failure) = result {
            self.failures.push(Failed { failure, given });
            self.lost = Some(lost);
        }
    }

    fn push(&mut self, token: u16, payload: Payload, at: Location) {
        if self.lost.is_none() {
            let result = self.actions.shift(Kind(token), payload, at);
            self.note(
                result,
                Lost { from: self.symbols.len(), position: usize::MAX },
                Given::Tokens { ends_empty: at.start == at.end },
            );
        }
        self.symbols.push(Cell { state: token, origin: at });
    }

    fn supply(&mut self, token: u16, at: Location) {
        self.push(token, (self.placeholder)(Kind(token)), at);
    }

    fn join(&mut self, production: u16, at: Location) {
        let (rule, length) = self.catches.shapes[usize::from(production)];
        let base = self.symbols.len() - usize::from(length);
        let parts = &self.symbols[base..];
        let first = parts.first().map_or(at, |part| part.origin);
        let whole = Location { end: at.before.max(first.start), ..first };
        if self.lost.is_none() {
            let ends_empty =
                self.symbols.last().is_some_and(|last| last.origin.start >= last.origin.end);
            let result = self.actions.reduce(production, at, &self.symbols[base..]);
            self.note(
                result,
                Lost { from: base, position: usize::MAX },
                Given::Tokens { ends_empty },
            );
        }
        if let Some(lost) = self.lost.filter(|lost| base <= lost.from) {
            let arm = self.arm(production, base, lost).filter(|_| whole.start <= lost.position);
            let kept = arm.map_or(base, |arm| lost.from.min(base + arm.before.len()));
            for part in self.symbols[kept..lost.from].iter().rev() {
                self.actions.discard(part.state);
            }
            self.lost = arm.is_none().then_some(Lost { from: base, ..lost });
            if let Some(arm) = arm {
                return self.stand_in(arm, base, kept, at);
            }
        }
        self.symbols.truncate(base);
        self.symbols.push(Cell { state: rule, origin: whole });
    }

    fn discard(&mut self, symbol: u16) {
        self.symbols.pop();
        match self.lost {
            None => self.actions.discard(symbol),
            // What failed is gone, and what is left has its values.
            Some(lost) if lost.from >= self.symbols.len() => {
                self.lost = None;
                if lost.from > self.symbols.len() {
                    self.actions.discard(symbol);
                }
            }
            Some(_) => {}
        }
    }

    /// The arm that shares most with the construct whose symbols start at `base`.
    fn arm(&self, production: u16, base: usize, lost: Lost) -> Option<&'static CatchArm> {
        let Catches { tables, shapes, arms } = self.catches;
        let rule = |production: u16| shapes[usize::from(production)].0;
        let is_literal = |symbol: u16| {
            tables.automaton.is_token(Kind(symbol))
                && tables.insertion(Kind(symbol)) == Insertion::Fixed
        };
        let parts = &self.symbols[base..];
        let applies = |arm: &&CatchArm| {
            let is_at_hand = |(index, &symbol): (usize, &u16)| {
                parts.get(index).is_some_and(|part| part.state == symbol)
                    && (base + index < lost.from || is_literal(symbol))
            };
            rule(arm.production) == rule(production)
                && arm.before.iter().enumerate().all(is_at_hand)
        };
        // An arm's own failure goes to the construct around it.
        if arms.iter().any(|arm| arm.production == production) {
            return None;
        }
        let fit =
            |arm: &&CatchArm| (arm.before.len(), shared_end(arm, parts), arm.after.is_empty());
        arms.iter().rev().filter(applies).max_by_key(fit)
    }

    /// Makes `arm` of the symbols from `base` on, which have their values up to `kept`.
    fn stand_in(&mut self, arm: &CatchArm, base: usize, kept: usize, at: Location) {
        let parts = self.symbols[base..].to_vec();
        self.symbols.truncate(kept);
        let (first, last) = (arm.before.len(), parts.len() - shared_end(arm, &parts));
        parts[kept - base..first].iter().for_each(|part| self.supply(part.state, part.origin));

        let end = parts.get(last).map_or(at.before, |part| part.origin.before);
        let Location { before, start, .. } = parts.get(first).map_or(at, |part| part.origin);
        self.supply(
            self.catches.tables.error_token.unwrap_or_default().0,
            Location { before, start: start.min(end), end },
        );
        let (missing, _) = arm.after.split_at(arm.after.len() - (parts.len() - last));
        missing
            .iter()
            .for_each(|&token| self.supply(token, Location { before: end, start: end, end }));
        parts[last..].iter().for_each(|part| self.supply(part.state, part.origin));
        self.join(arm.production, at);
    }
}

/// How many of the tokens that end the arm also end the construct.
fn shared_end(arm: &CatchArm, parts: &[Cell]) -> usize {
    let parts = parts[arm.before.len()..].iter().rev();
    parts.zip(arm.after.iter().rev()).take_while(|(part, token)| part.state == **token).count()
}

impl<Payload, A: Actions<Payload>> Sink<Payload> for Catcher<Payload, A> {
    /// The actions, if they hold the value of the input.
    type Output = Option<A>;
    type Error = A::Error;

    const HAS_SKIP_ACTIONS: bool = A::HAS_SKIP_ACTIONS;

    fn shift(&mut self, token: Kind, payload: Payload, Step { at, .. }: Step, _: bool) {
        self.push(token.0, payload, at);
    }

    fn reduce(&mut self, reduction: Reduction, Step { at, .. }: Step, _: &[Cell]) {
        if let Some(production) = reduction.production() {
            self.join(production, at);
        }
    }

    fn pop(&mut self, popped: &Popped) {
        popped.symbols.iter().for_each(|&symbol| self.discard(symbol));
    }

    fn as_revisable(&mut self) -> Option<&mut dyn Revisable> {
        None
    }

    fn answer(&self, kind: Kind, payload: &Payload) -> Option<Kind> {
        self.lost.is_none().then(|| self.actions.answer(kind, payload))?
    }

    fn skip(&mut self, action: u16, payload: Payload, at: Span) {
        let lost = self.lost.unwrap_or(Lost { from: self.symbols.len(), position: at.start });
        let result = self.actions.skip(action, payload, at);
        self.note(result, lost, Given::Skip);
    }

    fn is_done(&self) -> bool {
        false
    }

    fn take_failures(&mut self) -> Vec<Failed<A::Error>> {
        core::mem::take(&mut self.failures)
    }

    fn finish(self, is_accepted: bool) -> Option<A> {
        (is_accepted && self.lost.is_none()).then_some(self.actions)
    }
}
