//! The dense tables, by which the syntax tree of a valid text is built.

mod states;

use super::lower::{Lowered, Plan};
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::machine::Machine;
use indexmap::IndexSet;
use sentential_format::dense::{ACCEPT, Dense, JOIN, NODE, PLAN, PREDICT, STEP_FIELDS, Step, WRAP};
use sentential_format::shape::NO_FIELD;
use sentential_format::tables::{MAX_ENTRIES, NONE};
use states::{Action, Merger};
use std::collections::BTreeMap;

/// The most actions and gotos, of two bytes each. Python has about 120,000.
const MAX_CELLS: usize = 1_000_000;

/// The fields of the format's [`Dense`].
pub struct Tables {
    pub actions: Vec<u8>,
    pub gotos: Vec<u8>,
    pub steps: Vec<u8>,
    pub state_count: usize,
    pub token_count: usize,
    pub rule_count: usize,
}

impl Tables {
    /// `None` if the machine has a fork, or they would be too large.
    pub fn new(Lowered { grammar, plans, .. }: &Lowered, machine: &Machine) -> Option<Self> {
        let token_count = grammar.tokens().len();
        let limit = (MAX_CELLS / token_count).min(MAX_ENTRIES);
        if machine.states.len() > limit
            || machine.states.iter().any(|it| !it.forks(grammar).is_empty())
        {
            return None;
        }
        let is_idle = Vec::from_iter(plans.iter().map(|plan| *plan == Plan::Join(1)));
        let states = Merger { grammar, machine, is_idle: &is_idle }.states(limit)?;

        let mut order = Vec::from_iter(0..states.len());
        order.sort_by_key(|&it| it >= machine.starts.len() && states[it].gotos.is_empty());
        let mut numbers = vec![0; states.len()];
        (0..).zip(&order).for_each(|(number, &state)| numbers[state] = number);

        let mut steps =
            Steps { grammar, plans, is_single: singles(grammar, plans), rules: IndexSet::new() };
        let (mut codes, mut records, mut actions) = (BTreeMap::new(), Vec::new(), Vec::new());
        for &state in &order {
            for action in &states[state].actions {
                let code = match *action {
                    Action::Error => NONE,
                    Action::Shift(target) => numbers[target],
                    step => *codes.entry(step).or_insert_with(|| {
                        records.push(steps.of(step, &numbers));
                        (states.len() + records.len() - 1) as u16
                    }),
                };
                actions.extend_from_slice(&code.to_le_bytes());
            }
        }

        let rule_count = steps.rules.len();
        let rows =
            order.iter().rposition(|&it| !states[it].gotos.is_empty()).map_or(0, |it| it + 1);
        if states.len() + records.len() > MAX_ENTRIES
            || actions.len() / 2 + rows * rule_count > MAX_CELLS
        {
            return None;
        }
        let mut gotos = vec![NONE.to_le_bytes(); rows * rule_count];
        for (row, &state) in order.iter().enumerate() {
            for &(rule, target) in &states[state].gotos {
                if let Some(column) = steps.rules.get_index_of(&rule) {
                    gotos[row * rule_count + column] = numbers[target].to_le_bytes();
                }
            }
        }
        let steps = records.into_iter().flat_map(Step::encode).flat_map(u16::to_le_bytes).collect();
        let (gotos, state_count) = (gotos.into_flattened(), states.len());
        Some(Self { actions, gotos, steps, state_count, token_count, rule_count })
    }

    /// For running a parser without compiling it. They are never freed.
    pub fn leak(self) -> Dense {
        let Self { actions, gotos, steps, state_count, token_count, rule_count } = self;
        let [actions, gotos, steps] = [actions, gotos, steps].map(|bytes| &*bytes.leak());
        Dense { actions, gotos, steps, state_count, token_count, rule_count }
    }
}

struct Steps<'a> {
    grammar: &'a Grammar,
    plans: &'a [Plan],
    /// By rule: whether it is always one element of the tree.
    is_single: Vec<bool>,
    /// Those that have a column of gotos.
    rules: IndexSet<RuleId>,
}

impl Steps<'_> {
    fn of(&mut self, step: Action, numbers: &[u16]) -> Step {
        let mut column = |rule: RuleId| self.rules.insert_full(rule).0 as u16;
        let id = match step {
            Action::Reduce(id) => id,
            Action::Return(rule) => {
                return Step { operation: JOIN, count: 2, rule: column(rule), ..Step::default() };
            }
            Action::Predict(root) => {
                return Step { operation: PREDICT, subject: numbers[root], ..Step::default() };
            }
            _ => return Step { operation: ACCEPT, ..Step::default() },
        };
        let production = self.grammar.production(id);
        let (symbols, rule, subject) =
            (&production.symbols, column(production.rule), id.index() as u16);
        let step =
            Step { operation: PLAN, count: symbols.len() as u16, rule, subject, ..Step::default() };
        match &self.plans[id.index()] {
            _ if symbols.is_empty() => step,
            Plan::Join(_) => Step { operation: JOIN, ..step },
            Plan::Node(kind, fields) => {
                let operation = if let [Symbol::Token(_)] = symbols[..] { WRAP } else { NODE };
                let fields = self.fields(symbols, fields);
                fields.map_or(step, |fields| Step { operation, subject: *kind, fields, ..step })
            }
            Plan::Marked(..) | Plan::Tail(..) => step,
        }
    }

    fn fields(&self, symbols: &[Symbol], fields: &[u16]) -> Option<[[u16; 2]; STEP_FIELDS]> {
        let mut slots = [[0, NO_FIELD]; STEP_FIELDS];
        let bound = (0..).zip(symbols.iter().zip(fields).rev()).filter(|it| *it.1.1 != NO_FIELD);
        for (slot, (depth, (&symbol, &field))) in bound.enumerate() {
            *slots.get_mut(slot).filter(|_| is_single(symbol, &self.is_single))? = [depth, field];
        }
        Some(slots)
    }
}

fn is_single(symbol: Symbol, rules: &[bool]) -> bool {
    match symbol {
        Symbol::Token(_) => true,
        Symbol::Rule(rule) => rules[rule.index()],
    }
}

fn singles(grammar: &Grammar, plans: &[Plan]) -> Vec<bool> {
    let mut rules = vec![true; grammar.rules().len()];
    loop {
        let mut changed = false;
        for (id, plan) in grammar.productions().zip(plans) {
            let production = grammar.production(id);
            let fits = match plan {
                Plan::Node(..) => true,
                Plan::Join(1) => is_single(production.symbols[0], &rules),
                _ => false,
            };
            changed |= !fits && std::mem::replace(&mut rules[production.rule.index()], false);
        }
        if !changed {
            return rules;
        }
    }
}
