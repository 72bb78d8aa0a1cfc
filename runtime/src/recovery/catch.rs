//! `#[catch]`: lets an `error` arm stand for a construct in which an action has failed.
//!
//! The parser knows nothing of it. From a failure on no action runs, and only the symbols are
//! followed, until a construct around it is complete whose rule has such an arm.

use super::entry::{Failed, resume};
use crate::actions::{Actions, Failure, Location};
use crate::error::Error;
use crate::source::{Lexeme, Payloads, Placeholders};
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::take;
use sentential_format::tables::{Insertion, Tables};

pub struct Catches {
    /// With the productions that have nothing to run.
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

/// Parses past errors and failed actions, and tells whether a value is left in `actions`.
pub fn catch<S: Payloads, A: Actions<S::Payload>>(
    catches: &'static Catches,
    start_state: u16,
    source: &mut S,
    actions: &mut A,
) -> (bool, Vec<Error<A::Error>>) {
    let (placeholders, symbols, failures) = (source.placeholders(), Vec::new(), Vec::new());
    let mut catcher = Catcher::<S, A> {
        catches,
        actions,
        placeholders,
        symbols,
        lost: None,
        failures,
        source: PhantomData,
    };
    let (is_accepted, errors) =
        resume(catches.tables, start_state, source, &mut catcher, |it| take(&mut it.failures));
    (is_accepted && catcher.lost.is_none(), errors)
}

struct Catcher<'a, S: Payloads, A: Actions<S::Payload>> {
    catches: &'static Catches,
    actions: &'a mut A,
    placeholders: Placeholders,
    /// The parser's stack.
    symbols: Vec<(u16, Location)>,
    lost: Option<Lost>,
    failures: Vec<Failed<A::Error>>,
    source: PhantomData<S>,
}

#[derive(Clone, Copy)]
struct Lost {
    /// The symbols from this one on have no values.
    from: usize,
    /// Only a construct that starts by here is around the failure, which may be that of a skip.
    position: usize,
}

impl<S: Payloads, A: Actions<S::Payload>> Catcher<'_, S, A> {
    fn note(&mut self, result: Result<(), Failure<A::Error>>, lost: Lost, ends_empty: bool) {
        if let Err(failure) = result {
            self.failures.push(Failed { failure, ends_empty });
            self.lost = Some(lost);
        }
    }

    fn push(&mut self, token: u16, payload: S::Payload, at: Location) {
        if self.lost.is_none() {
            let result = self.actions.shift(token, payload, at);
            self.note(
                result,
                Lost { from: self.symbols.len(), position: usize::MAX },
                at.start == at.end,
            );
        }
        self.symbols.push((token, at));
    }

    fn supply(&mut self, token: u16, at: Location) {
        self.push(token, S::placeholder(self.placeholders, token), at);
    }

    fn join(&mut self, production: u16, at: Location) {
        let (rule, length) = self.catches.shapes[usize::from(production)];
        let base = self.symbols.len() - usize::from(length);
        let parts = &self.symbols[base..];
        let first = parts.first().map_or(at, |part| part.1);
        let whole = Location { end: at.before.max(first.start), ..first };
        if self.lost.is_none() {
            let ends_empty = self.symbols.last().is_some_and(|(_, last)| last.start >= last.end);
            let result = self.actions.reduce(production, at);
            self.note(result, Lost { from: base, position: usize::MAX }, ends_empty);
        }
        if let Some(lost) = self.lost.filter(|lost| base <= lost.from) {
            let arm = self.arm(production, base, lost).filter(|_| whole.start <= lost.position);
            let kept = arm.map_or(base, |arm| lost.from.min(base + arm.before.len()));
            for &(symbol, _) in self.symbols[kept..lost.from].iter().rev() {
                self.actions.discard(symbol);
            }
            self.lost = arm.is_none().then_some(Lost { from: base, ..lost });
            if let Some(arm) = arm {
                return self.stand_in(arm, base, kept, at);
            }
        }
        self.symbols.truncate(base);
        self.symbols.push((rule, whole));
    }

    /// The arm that shares most with the construct whose symbols start at `base`.
    fn arm(&self, production: u16, base: usize, lost: Lost) -> Option<&'static CatchArm> {
        let Catches { tables, shapes, arms } = self.catches;
        let rule = |production: u16| shapes[usize::from(production)].0;
        let is_literal = |symbol: u16| {
            usize::from(symbol) < tables.tokens.len()
                && tables.insertion(symbol) == Insertion::Fixed
        };
        let parts = &self.symbols[base..];
        let applies = |arm: &&CatchArm| {
            let is_at_hand = |(index, &symbol): (usize, &u16)| {
                parts.get(index).is_some_and(|part| part.0 == symbol)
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
        parts[kept - base..first].iter().for_each(|&(token, at)| self.supply(token, at));

        let end = parts.get(last).map_or(at.before, |part| part.1.before);
        let Location { before, start, .. } = parts.get(first).map_or(at, |part| part.1);
        self.supply(
            self.catches.tables.error_token.unwrap_or_default(),
            Location { before, start: start.min(end), end },
        );
        let (missing, _) = arm.after.split_at(arm.after.len() - (parts.len() - last));
        missing
            .iter()
            .for_each(|&token| self.supply(token, Location { before: end, start: end, end }));
        parts[last..].iter().for_each(|&(token, at)| self.supply(token, at));
        self.join(arm.production, at);
    }
}

/// How many of the tokens that end the arm also end the construct.
fn shared_end(arm: &CatchArm, parts: &[(u16, Location)]) -> usize {
    let parts = parts[arm.before.len()..].iter().rev();
    parts.zip(arm.after.iter().rev()).take_while(|(part, token)| part.0 == **token).count()
}

impl<S: Payloads, A: Actions<S::Payload>> Actions<S::Payload> for Catcher<'_, S, A> {
    type Error = A::Error;

    const HAS_CONDITIONS: bool = A::HAS_CONDITIONS;
    const HAS_SKIP_ACTIONS: bool = A::HAS_SKIP_ACTIONS;

    fn shift(
        &mut self,
        token: u16,
        payload: S::Payload,
        at: Location,
    ) -> Result<(), Failure<A::Error>> {
        self.push(token, payload, at);
        Ok(())
    }

    fn reduce(&mut self, production: u16, at: Location) -> Result<(), Failure<A::Error>> {
        self.join(production, at);
        Ok(())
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

    fn answer(&self, kind: u16, payload: &S::Payload) -> Option<u16> {
        self.lost.is_none().then(|| self.actions.answer(kind, payload))?
    }

    fn skip(&mut self, skip: Lexeme, payload: S::Payload) -> Result<(), Failure<A::Error>> {
        let lost = self.lost.unwrap_or(Lost { from: self.symbols.len(), position: skip.start });
        let result = self.actions.skip(skip, payload);
        self.note(result, lost, false);
        Ok(())
    }
}
