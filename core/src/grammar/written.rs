//! The arms of a grammar as the user wrote them, with their options not yet written out.
//!
//! Lowering cuts a long arm into tails, and orders its productions, in ways that depend on the
//! algorithm. What must not depend on the algorithm is computed from these arms instead.

use super::{Grammar, RuleId, Symbol};
use indexmap::IndexSet;
use std::borrow::Cow;
use std::collections::HashMap;
use std::hash::Hash;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct WrittenArms {
    pub arms: Vec<WrittenArm>,
    /// The alternatives of each option, group and inline rule, in the order they are written out.
    pub choices: Vec<Vec<Vec<Part>>>,
}

/// An arm stands for one *way* for each selection among its choices. A way is a plain sequence of
/// symbols, in which a repetition is a rule and no tail occurs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WrittenArm {
    pub rule: RuleId,
    pub parts: Vec<Part>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Symbol(Symbol),
    /// An index into [`WrittenArms::choices`].
    Choice(usize),
}

impl WrittenArms {
    /// In a grammar that lowering did not make, each production is an arm.
    pub fn of(grammar: &Grammar) -> Cow<'_, Self> {
        if let Some(written) = &grammar.written {
            return Cow::Borrowed(written);
        }
        let arms = grammar.productions.iter().map(|production| WrittenArm {
            rule: production.rule,
            parts: production.symbols.iter().copied().map(Part::Symbol).collect(),
        });
        Cow::Owned(Self { arms: arms.collect(), choices: Vec::new() })
    }

    /// Folds `step` over each way of the arm, and gives the distinct results in the order of the
    /// first way that has each. Ways that reach a part in the same state share the work from there
    /// on, so the time depends on the number of states and not on the number of ways.
    pub fn fold_ways<S: Copy + Eq + Hash>(
        &self,
        arm: &WrittenArm,
        start: S,
        mut step: impl FnMut(S, Symbol) -> S,
    ) -> Vec<S> {
        let mut fold = Fold { choices: &self.choices, step: &mut step, known: None };
        fold.sequence(&arm.parts, start)
    }
}

struct Fold<'a, S> {
    choices: &'a [Vec<Vec<Part>>],
    step: &'a mut dyn FnMut(S, Symbol) -> S,
    /// The results for each choice and state. Most arms have no choice, and never make this map.
    known: Option<HashMap<(usize, S), Vec<S>>>,
}

impl<S: Copy + Eq + Hash> Fold<'_, S> {
    fn sequence(&mut self, mut parts: &[Part], mut state: S) -> Vec<S> {
        while let [Part::Symbol(symbol), rest @ ..] = parts {
            state = (self.step)(state, *symbol);
            parts = rest;
        }
        let mut states = vec![state];
        for &part in parts {
            let mut next = IndexSet::new();
            for state in states {
                match part {
                    Part::Symbol(symbol) => _ = next.insert((self.step)(state, symbol)),
                    Part::Choice(choice) => next.extend(self.choice(choice, state)),
                }
            }
            states = Vec::from_iter(next);
        }
        states
    }

    fn choice(&mut self, choice: usize, state: S) -> Vec<S> {
        if let Some(known) = self.known.get_or_insert_default().get(&(choice, state)) {
            return known.clone();
        }
        let mut results = IndexSet::new();
        for alternative in &self.choices[choice] {
            results.extend(self.sequence(alternative, state));
        }
        let results = Vec::from_iter(results);
        self.known.get_or_insert_default().insert((choice, state), results.clone());
        results
    }
}
