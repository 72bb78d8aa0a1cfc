//! The dense tables, by which the syntax tree of a valid text is built.

mod states;

use super::lower::{Lowered, Plan};
use crate::grammar::{Grammar, Production, RuleId, Symbol};
use crate::machine::{Machine, Move};
use indexmap::IndexSet;
use sentential_format::dense::{Dense, OPERATIONS, Operation, STEP_FIELDS, Step};
use sentential_format::shape::NO_FIELD;
use sentential_format::tables::{MAX_ENTRIES, NONE};
use states::{Action, Merged, Merger, State};

/// The most actions and gotos, of two bytes each. Python has about 180,000.
const MAX_CELLS: usize = 1_000_000;

/// The fields of the format's [`Dense`].
pub struct Tables {
    pub actions: Vec<u8>,
    pub gotos: Vec<u8>,
    pub steps: Vec<u8>,
    pub ends: [u16; OPERATIONS],
}

impl Tables {
    /// `None` if the machine has a fork, or they would be too large.
    pub fn new(Lowered { grammar, plans, .. }: &Lowered, machine: &Machine) -> Option<Self> {
        let limit = (MAX_CELLS / grammar.tokens().len()).min(MAX_ENTRIES);
        if machine.states.len() > limit
            || machine.states.iter().any(|it| !it.forks(grammar).is_empty())
        {
            return None;
        }
        let is_idle = Vec::from_iter(plans.iter().map(|plan| *plan == Plan::Join(1)));
        let Merged { states, moves } =
            Merger { grammar, machine, is_idle: &is_idle }.merge(limit)?;

        let mut order = Vec::from_iter(0..states.len());
        order.sort_by_key(|&it| it >= machine.starts.len() && states[it].gotos.is_empty());
        let numbers = places(&order, 0);
        let goto_count = order.iter().rposition(|&it| !states[it].gotos.is_empty())? + 1;

        let is_single = singles(grammar, plans);
        let mut writer = Steps { grammar, plans, is_single, goto_count, rules: IndexSet::new() };
        let steps = Vec::from_iter(moves.iter().map(|&step| writer.of(step, &numbers)));
        let cells = states.len() * grammar.tokens().len() + writer.rules.len() * goto_count;
        if states.len() + steps.len() > MAX_ENTRIES || cells > MAX_CELLS {
            return None;
        }
        let mut sorted = Vec::from_iter(0..steps.len());
        sorted.sort_by_key(|&it| steps[it].0);
        let mut ends = [states.len() as u16; OPERATIONS];
        for &(operation, _) in &steps {
            ends[operation as usize..].iter_mut().for_each(|end| *end += 1);
        }
        Some(Self {
            actions: actions(&states, &numbers, &places(&sorted, states.len())),
            gotos: writer.gotos(&states, &numbers),
            steps: sorted.iter().flat_map(|&it| steps[it].1.encode()).collect(),
            ends,
        })
    }

    /// For running a parser without compiling it. They are never freed.
    pub fn leak(self) -> Dense {
        let [actions, gotos, steps] = [self.actions, self.gotos, self.steps].map(|it| &*it.leak());
        Dense { actions, gotos, steps, ends: self.ends }
    }
}

/// The place of each index in `order`, counted from `first`.
fn places(order: &[usize], first: usize) -> Vec<u16> {
    let mut places = vec![0; order.len()];
    (first as u16..).zip(order).for_each(|(place, &index)| places[index] = place);
    places
}

fn actions(states: &[State], numbers: &[u16], codes: &[u16]) -> Vec<u8> {
    let mut table = vec![NONE.to_le_bytes(); states.len() * states[0].actions.len()];
    for (state, &number) in states.iter().zip(numbers) {
        for (token, action) in state.actions.iter().enumerate() {
            let code = match *action {
                Action::Error => continue,
                Action::Shift(target) => numbers[target],
                Action::Move(index) => codes[index],
            };
            table[token * states.len() + usize::from(number)] = code.to_le_bytes();
        }
    }
    table.into_flattened()
}

struct Steps<'a> {
    grammar: &'a Grammar,
    plans: &'a [Plan],
    /// By rule: whether it is always one element of the tree.
    is_single: Vec<bool>,
    /// How many states have gotos.
    goto_count: usize,
    /// Those that a step ends.
    rules: IndexSet<RuleId>,
}

impl Steps<'_> {
    fn gotos(&self, states: &[State], numbers: &[u16]) -> Vec<u8> {
        let mut table = vec![NONE.to_le_bytes(); self.rules.len() * self.goto_count];
        for (state, &number) in states.iter().zip(numbers) {
            for &(rule, target) in &state.gotos {
                if let Some(row) = self.rules.get_index_of(&rule) {
                    table[row * self.goto_count + usize::from(number)] =
                        numbers[target].to_le_bytes();
                }
            }
        }
        table.into_flattened()
    }

    fn of(&mut self, step: Move, numbers: &[u16]) -> (Operation, Step) {
        let mut ending = |rule: RuleId, count: usize| {
            let gotos = (self.rules.insert_full(rule).0 * self.goto_count) as u32;
            Step { gotos, count: count as u16, ..Step::default() }
        };
        let id = match step {
            Move::Reduce(id) => id,
            Move::Return(rule) => return (Operation::Join, ending(rule, 2)),
            Move::Predict(root) => {
                return (
                    Operation::Predict,
                    Step { subject: numbers[root.index()], ..Step::default() },
                );
            }
            Move::Accept => return (Operation::Accept, Step::default()),
        };
        let Production { rule, symbols, .. } = self.grammar.production(id);
        let step = ending(*rule, symbols.len());
        let planned = (Operation::Plan, Step { subject: id.index() as u16, ..step });
        match &self.plans[id.index()] {
            _ if symbols.is_empty() => planned,
            Plan::Join(_) => (Operation::Join, step),
            &Plan::Node(subject, ref fields) => {
                let is_token = matches!(symbols[..], [Symbol::Token(_)]);
                let operation = if is_token { Operation::Wrap } else { Operation::Node };
                let fields = self.fields(symbols, fields);
                fields.map_or(planned, |fields| (operation, Step { subject, fields, ..step }))
            }
            Plan::Marked(..) | Plan::Tail(..) => planned,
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
