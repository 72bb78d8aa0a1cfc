//! What direct code knows about each state when it is written, and so need not find out.

use indexmap::IndexMap;
use sentential_core::grammar::{Grammar, ProductionId, RuleId, StateId, Symbol};
use sentential_core::machine::tables::{Facts, Inspection};
use sentential_core::machine::{Machine, Move, State};
use std::collections::BTreeMap;

pub struct Plan {
    /// By rule: each state that its gotos lead to, with the states they lead from.
    pub gotos: Vec<IndexMap<StateId, Vec<StateId>>>,
    /// By rule: whether the next token has been read when its goto is taken.
    looks_ahead: Vec<bool>,
    /// By state: how many of the topmost symbols are still in locals.
    pub held: Vec<usize>,
    /// By state: what its cell of the stack holds, if a goto depends on that. This is the first
    /// state that agrees with it on every goto, which keeps the cases few. A cell that the search
    /// for an opener may read holds the state itself.
    pub codes: Vec<Option<usize>>,
    /// By state: one that has the same shifts, and if possible nothing else.
    pub rows: Vec<StateId>,
    /// By state: what the search for an opener may read from its cell.
    pub inspected: Vec<Inspection>,
    /// By state: whether all symbols go to the stacks before the parser moves deeper from it.
    spills: Vec<bool>,
    start_count: usize,
}

impl Plan {
    /// With `reads_at_once`, every shift is followed by reading the next token.
    pub fn new(grammar: &Grammar, machine: &Machine, facts: &Facts, reads_at_once: bool) -> Self {
        let mut gotos = vec![IndexMap::<StateId, Vec<StateId>>::new(); grammar.rules().len()];
        for (index, state) in machine.states.iter().enumerate() {
            for &(rule, target) in &state.gotos {
                gotos[rule.index()].entry(target).or_default().push(StateId::new(index));
            }
        }
        let inspected = &facts.inspected_cells;
        let spills = |(state, &inspection): (&State, _)| {
            !state.gotos.is_empty() || inspection != Inspection::Nothing
        };
        let spills: Vec<bool> = machine.states.iter().zip(inspected).map(spills).collect();
        let mut plan = Self {
            looks_ahead: vec![reads_at_once; gotos.len()],
            codes: codes(machine, &gotos, inspected),
            gotos,
            held: held(machine, &spills),
            rows: rows(machine, facts),
            inspected: inspected.clone(),
            spills,
            start_count: machine.starts.len(),
        };
        while plan.spread(grammar, machine) {}
        plan
    }

    /// The codes of the states whose goto on `rule` is one of `targets`.
    pub fn source_codes(&self, rule: RuleId, targets: &[StateId]) -> Vec<usize> {
        let sources = targets.iter().flat_map(|target| &self.gotos[rule.index()][target]);
        let mut codes: Vec<usize> = sources.filter_map(|it| self.codes[it.index()]).collect();
        codes.sort_unstable();
        codes.dedup();
        codes
    }

    pub fn spills(&self, id: StateId) -> bool {
        self.spills[id.index()]
    }

    pub fn rule_looks_ahead(&self, rule: RuleId) -> bool {
        self.looks_ahead[rule.index()]
    }

    /// Whether the next token has been read when the state is entered.
    pub fn has_read_ahead(&self, id: StateId, state: &State) -> bool {
        match state.symbol {
            Some(Symbol::Rule(rule)) => self.rule_looks_ahead(rule),
            Some(Symbol::Token(_)) => false,
            None => self.is_predicted(id, state),
        }
    }

    fn is_predicted(&self, id: StateId, state: &State) -> bool {
        state.symbol.is_none() && id.index() >= self.start_count
    }

    /// How many of the topmost cells the stack's height does not count yet.
    pub fn pending_cells(&self, id: StateId, state: &State) -> usize {
        self.held[id.index()] + usize::from(self.is_predicted(id, state))
    }

    /// Whether the state writes its cell on a token that may still be refused, after moves that
    /// may have popped that cell.
    pub fn overwrites(&self, grammar: &Grammar, id: StateId, state: &State) -> bool {
        self.codes[id.index()].is_some()
            && self.has_read_ahead(id, state)
            && state.moves.iter().any(|&(step, _)| goes_deeper(grammar, step))
    }

    /// One round toward the fixed point of `looks_ahead`.
    fn spread(&mut self, grammar: &Grammar, machine: &Machine) -> bool {
        let mut changed = false;
        for (index, state) in machine.states.iter().enumerate() {
            if self.has_read_ahead(StateId::new(index), state)
                || only_reduction(grammar, state).is_none()
            {
                for (step, _) in &state.moves {
                    let rule = match *step {
                        Move::Reduce(production) => grammar.production(production).rule,
                        Move::Return(rule) => rule,
                        Move::Predict(_) | Move::Accept => continue,
                    };
                    changed |= !std::mem::replace(&mut self.looks_ahead[rule.index()], true);
                }
            }
        }
        changed
    }
}

fn codes(
    machine: &Machine,
    gotos: &[IndexMap<StateId, Vec<StateId>>],
    inspected: &[Inspection],
) -> Vec<Option<usize>> {
    let mut firsts = BTreeMap::new();
    let code = |(index, state): (usize, &State)| {
        let mut open = state.gotos.clone();
        open.retain(|(rule, _)| gotos[rule.index()].len() > 1);
        let shared = (!open.is_empty()).then(|| *firsts.entry(open).or_insert(index));
        if inspected[index] == Inspection::Nothing { shared } else { Some(index) }
    };
    machine.states.iter().enumerate().map(code).collect()
}

fn rows(machine: &Machine, facts: &Facts) -> Vec<StateId> {
    let mut firsts = BTreeMap::new();
    for (index, state) in machine.states.iter().enumerate().filter(|it| it.1.moves.is_empty()) {
        firsts.entry(&state.shifts).or_insert(index);
    }
    let mut rows = Vec::new();
    for (index, state) in machine.states.iter().enumerate() {
        let shared = *firsts.entry(&state.shifts).or_insert(index);
        // An error in a row puts the row's state on top, where the search from a closer reads it.
        let is_read_on_top = facts.inspected_cells[index] != Inspection::Nothing
            && state.shifts.iter().any(|shift| facts.states.follows_closer(shift.1));
        rows.push(StateId::new(if is_read_on_top { index } else { shared }));
    }
    rows
}

fn held(machine: &Machine, spills: &[bool]) -> Vec<usize> {
    let longest_item = |state: &State| state.kernel.iter().map(|item| item.1).max().unwrap_or(1);
    let mut held: Vec<usize> = machine
        .states
        .iter()
        .map(|state| state.symbol.map_or(0, |_| longest_item(state)))
        .collect();
    let mut pending: Vec<usize> = (0..machine.states.len()).collect();
    while let Some(index) = pending.pop() {
        let state = &machine.states[index];
        let passed_on = 1 + if spills[index] { 0 } else { held[index] };
        let shifted = state.shifts.iter().map(|edge| edge.1);
        for target in shifted.chain(state.gotos.iter().map(|edge| edge.1)) {
            if held[target.index()] > passed_on {
                held[target.index()] = passed_on;
                pending.push(target.index());
            }
        }
    }
    held
}

/// Whether the move pushes a state: a prediction, or the reduction of an empty production.
pub fn goes_deeper(grammar: &Grammar, step: Move) -> bool {
    step != Move::Accept && step.ended_rule(grammar).is_none()
}

/// The reduction that the state can make without looking at a token. An empty production always
/// looks: taken blindly, it could be repeated without end in front of a wrong token.
pub fn only_reduction(grammar: &Grammar, state: &State) -> Option<ProductionId> {
    match state.moves[..] {
        [(step @ Move::Reduce(production), _)]
            if state.shifts.is_empty() && state.forbidden.is_empty() =>
        {
            step.ended_rule(grammar).map(|_| production)
        }
        _ => None,
    }
}
