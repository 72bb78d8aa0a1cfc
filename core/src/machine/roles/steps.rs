//! The tables that lead the runtime from a closer down the stack to its opener.
//!
//! Within one production the distance is fixed. A closer in a tail shares its state with all the
//! ways that the arm can begin, so the runtime asks the state under the tail what came before. The
//! answer may be another question, for the state under the next tail.

use super::closers::{Inherited, MAX_CONTEXTS, Opener, Pairs};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};
use crate::machine::{Machine, Move, State};
use indexmap::IndexSet;
use sentential_format::automaton::MAX_ENTRIES;
use sentential_format::tables::{CLOSER_QUESTION, OpenerStep};
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Lookup {
    /// Each state that a closer leads to, with the distance to an opener in the same production.
    pub closers: Vec<(u16, Option<u16>)>,
    /// Each state and question with a step, in order.
    pub steps: BTreeSet<(u16, u16, OpenerStep)>,
    /// The states under a tail that may be asked a question, whether or not they have a step.
    pub asked: Vec<usize>,
}

impl Lookup {
    pub fn new(grammar: &Grammar, machine: &Machine, pairs: &Pairs) -> Self {
        let mut builder = Builder {
            grammar,
            pairs,
            questions: IndexSet::new(),
            question_counts: vec![0; grammar.rules().len()],
        };
        let mut lookup = Self { closers: Vec::new(), steps: BTreeSet::new(), asked: Vec::new() };
        for (id, state) in (0..).zip(&machine.states) {
            let steps = builder.closer_steps(state);
            let is_final = |step: &&OpenerStep| step.question.is_none();
            if !steps.is_empty() {
                let distance = steps.iter().filter(is_final).filter_map(|step| step.opener).min();
                lookup.closers.push((id, distance));
            }
            let others = steps.iter().filter(|step| !is_final(step));
            lookup.steps.extend(others.map(|&step| (id, CLOSER_QUESTION, step)));
        }

        let mut index = 0;
        while let Some(question) = builder.questions.get_index(index).cloned() {
            let (number, tail) = (question_number(index), question.tail);
            let leading = builder.productions_that_start_with(tail);
            for (id, state) in (0..).zip(&machine.states).filter(|it| it.1.goto(tail).is_some()) {
                let steps = if is_prediction_of(machine, state, tail) {
                    vec![OpenerStep { opener: None, under: 1, question: Some(number) }]
                } else {
                    builder.answer_steps(state, &question, &leading)
                };
                lookup.steps.extend(steps.into_iter().map(|step| (id, number, step)));
                lookup.asked.push(id.into());
            }
            index += 1;
        }
        lookup
    }
}

/// What the state under a tail is asked.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Question {
    tail: RuleId,
    /// The contexts of the tail in which the closer has an opener. Each comes with that opener, or
    /// with `None` if the search has passed it already.
    wanted: BTreeMap<usize, Option<Inherited>>,
}

struct Builder<'g> {
    grammar: &'g Grammar,
    pairs: &'g Pairs,
    questions: IndexSet<Question>,
    /// By rule.
    question_counts: Vec<usize>,
}

impl Builder<'_> {
    /// The steps for the token that leads to the state. There are none unless it can be a closer.
    fn closer_steps(&mut self, state: &State) -> Vec<OpenerStep> {
        let mut steps = Vec::new();
        for &(id, read) in &state.kernel {
            let mut openers = Vec::new();
            for scan in &self.pairs.scans[id.index()] {
                if let Some(pair) = scan.pairs.iter().find(|pair| pair.closer + 1 == read) {
                    openers.push((scan.context, Some(pair.opener)));
                }
            }
            self.add_steps(id, read, openers, &mut steps);
        }
        steps
    }

    fn productions_that_start_with(&self, tail: RuleId) -> Vec<ProductionId> {
        let first = |id: ProductionId| self.grammar.production(id).symbols.first();
        self.grammar.productions().filter(|&id| first(id) == Some(&Symbol::Rule(tail))).collect()
    }

    /// `leading` has the productions that start with the tail, which no kernel shows.
    fn answer_steps(
        &mut self,
        state: &State,
        question: &Question,
        leading: &[ProductionId],
    ) -> Vec<OpenerStep> {
        let grammar = self.grammar;
        let begun = leading.iter().filter(|&&id| state.goto(grammar.production(id).rule).is_some());
        let mut steps = Vec::new();
        for (id, read) in begun.map(|&id| (id, 0)).chain(state.kernel.iter().copied()) {
            let openers = self.pairs.scans[id.index()].iter().filter_map(|scan| {
                let tail = scan.tails.iter().find(|tail| tail.position == read)?;
                let wanted = question.wanted.get(&tail.context)?;
                Some((scan.context, wanted.and_then(|opener| tail.resolve(opener))))
            });
            self.add_steps(id, read, openers.collect(), &mut steps);
        }
        steps
    }

    /// Adds the steps for a production of which `read` symbols are on the stack. `openers` has the
    /// contexts in which there is an opener, each with its place unless the search has passed it.
    fn add_steps(
        &mut self,
        id: ProductionId,
        read: usize,
        openers: Vec<(usize, Option<Opener>)>,
        steps: &mut Vec<OpenerStep>,
    ) {
        if openers.is_empty() {
            return;
        }
        let mut by_distance = BTreeMap::<Option<u16>, BTreeMap<_, _>>::new();
        for (context, opener) in openers {
            let (distance, wanted) = match opener {
                Some(Opener::At(position)) => (Some((read - 1 - position) as u16), None),
                Some(Opener::Inherited(opener)) => (None, Some(opener)),
                None => (None, None),
            };
            by_distance.entry(distance).or_default().insert(context, wanted);
        }
        let rule = self.grammar.production(id).rule;
        for (opener, wanted) in by_distance {
            let is_certain = wanted.len() == self.pairs.context_counts[rule.index()]
                && wanted.values().all(Option::is_none);
            if is_certain {
                steps.push(OpenerStep { opener, under: 0, question: None });
            } else if let Some(question) = self.number(Question { tail: rule, wanted }) {
                steps.push(OpenerStep { opener, under: read as u16, question: Some(question) });
            }
        }
    }

    /// Gives `None` for a new question past the limits, and its closer then has no opener.
    fn number(&mut self, question: Question) -> Option<u16> {
        if let Some(index) = self.questions.get_index_of(&question) {
            return Some(question_number(index));
        }
        let count = &mut self.question_counts[question.tail.index()];
        if *count == MAX_CONTEXTS || self.questions.len() == MAX_ENTRIES {
            return None;
        }
        *count += 1;
        Some(question_number(self.questions.insert_full(question).0))
    }
}

fn question_number(index: usize) -> u16 {
    CLOSER_QUESTION + 1 + index as u16
}

/// Whether the state is the one that LL pushes to call `rule`. The caller's state lies under it.
fn is_prediction_of(machine: &Machine, state: &State, rule: RuleId) -> bool {
    let returns = |target| machine[target].moves.iter().any(|it| it.0 == Move::Return(rule));
    state.goto(rule).is_some_and(returns)
}
