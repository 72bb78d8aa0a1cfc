//! What direct LR code knows about each state when it is written, and so need not find out.

use indexmap::IndexMap;
use sentential_core::grammar::{Grammar, ProductionId, RuleId, StateId, Symbol};
use sentential_core::machine::{Machine, Move, State};
use std::collections::BTreeMap;
use std::collections::BTreeSet;

pub struct Plan {
    /// By rule: each state that its gotos lead to, with the states they lead from.
    pub gotos: Vec<IndexMap<StateId, Vec<StateId>>>,
    /// By rule: whether the next token has been read when its goto is taken.
    looks_ahead: Vec<bool>,
    /// The positions in productions whose states go on the state stack: those on which a goto
    /// depends, and all that share a position with them, so that a reduction pops a fixed number.
    recorded: BTreeSet<(ProductionId, usize)>,
    /// By state: how many of the topmost symbols are still in locals.
    pub held: Vec<usize>,
    /// By state: its number on the state stack, from one, or else zero. States that agree on every
    /// goto share a number, which keeps the numbers few.
    pub codes: Vec<usize>,
}

impl Plan {
    pub fn new(grammar: &Grammar, machine: &Machine) -> Self {
        let mut gotos = vec![IndexMap::<StateId, Vec<StateId>>::new(); grammar.rules().len()];
        for (index, state) in machine.states.iter().enumerate() {
            for &(rule, target) in &state.gotos {
                gotos[rule.index()].entry(target).or_default().push(StateId::new(index));
            }
        }
        let mut plan = Self {
            looks_ahead: vec![false; gotos.len()],
            gotos,
            recorded: BTreeSet::new(),
            held: Vec::new(),
            codes: Vec::new(),
        };
        while plan.spread(grammar, machine) {}
        plan.count_held(machine);
        plan.assign_codes(machine);
        plan
    }

    /// The codes of the states whose goto on `rule` is one of `targets`.
    pub fn source_codes(&self, rule: RuleId, targets: &[StateId]) -> Vec<usize> {
        let mut codes = Vec::new();
        for target in targets {
            for source in &self.gotos[rule.index()][target] {
                let code = self.codes[source.index()];
                if !codes.contains(&code) {
                    codes.push(code);
                }
            }
        }
        codes
    }

    /// The bits that any state's code fits in.
    pub fn code_bits(&self) -> usize {
        self.codes.iter().max().map_or(1, |&highest| highest.max(1).ilog2() as usize + 1)
    }

    pub fn rule_looks_ahead(&self, rule: RuleId) -> bool {
        self.looks_ahead[rule.index()]
    }

    pub fn has_read_ahead(&self, state: &State) -> bool {
        matches!(state.symbol, Some(Symbol::Rule(rule)) if self.rule_looks_ahead(rule))
    }

    pub fn is_recorded(&self, state: &State) -> bool {
        state.kernel.first().is_some_and(|&item| self.records(item))
    }

    fn records(&self, (production, position): (ProductionId, usize)) -> bool {
        self.recorded.contains(&(production, position))
    }

    /// The recorded states among the first `length` symbols of `production`.
    pub fn recorded_within(&self, production: ProductionId, length: usize) -> usize {
        (1..=length).filter(|&position| self.records((production, position))).count()
    }

    /// Whether all symbols go to the stacks before the parser moves deeper from `state`.
    pub fn spills(&self, state: &State) -> bool {
        !state.gotos.is_empty() || self.is_recorded(state)
    }

    /// One round toward the fixed point of `looks_ahead` and `recorded`.
    fn spread(&mut self, grammar: &Grammar, machine: &Machine) -> bool {
        let mut changed = false;
        for state in &machine.states {
            let decides_a_goto =
                state.gotos.iter().any(|(rule, _)| self.gotos[rule.index()].len() > 1);
            if decides_a_goto || state.kernel.iter().any(|&item| self.records(item)) {
                for &(production, position) in &state.kernel {
                    changed |= self.recorded.insert((production, position));
                }
            }
            if self.has_read_ahead(state) || only_reduction(grammar, state).is_none() {
                for (production, _) in reductions(state) {
                    let rule = grammar.production(production).rule;
                    changed |= !std::mem::replace(&mut self.looks_ahead[rule.index()], true);
                }
            }
        }
        changed
    }

    fn assign_codes(&mut self, machine: &Machine) {
        let mut kinds = BTreeMap::new();
        let mut code = |state: &State| {
            let open = state.gotos.iter().filter(|(rule, _)| self.gotos[rule.index()].len() > 1);
            let fresh = 1 + kinds.len();
            *kinds.entry(open.copied().collect::<Vec<_>>()).or_insert_with(|| fresh)
        };
        let is_stacked = |state: &State| state.symbol.is_none() || self.is_recorded(state);
        let codes = machine
            .states
            .iter()
            .map(|state| if is_stacked(state) { code(state) } else { 0 })
            .collect();
        self.codes = codes;
    }

    fn count_held(&mut self, machine: &Machine) {
        let longest_item =
            |state: &State| state.kernel.iter().map(|item| item.1).max().unwrap_or(1);
        self.held = machine
            .states
            .iter()
            .map(|state| state.symbol.map_or(0, |_| longest_item(state)))
            .collect();
        let mut pending: Vec<usize> = (0..machine.states.len()).collect();
        while let Some(index) = pending.pop() {
            let state = &machine.states[index];
            let passed_on = 1 + if self.spills(state) { 0 } else { self.held[index] };
            for target in
                state.shifts.iter().map(|edge| edge.1).chain(state.gotos.iter().map(|edge| edge.1))
            {
                if self.held[target.index()] > passed_on {
                    self.held[target.index()] = passed_on;
                    pending.push(target.index());
                }
            }
        }
    }
}

/// The state's reductions, each with its tokens.
pub fn reductions(state: &State) -> impl Iterator<Item = (ProductionId, Vec<usize>)> {
    state.moves.iter().filter_map(|(step, tokens)| match step {
        Move::Reduce(production) if !tokens.is_empty() => {
            Some((*production, tokens.iter().map(|token| token.index()).collect()))
        }
        _ => None,
    })
}

/// The reduction that the state can make without looking at a token. An empty production always
/// looks: taken blindly, it could be repeated without end in front of a wrong token.
pub fn only_reduction(grammar: &Grammar, state: &State) -> Option<ProductionId> {
    match state.moves[..] {
        [(Move::Reduce(production), _)]
            if state.shifts.is_empty() && state.forbidden.is_empty() =>
        {
            Some(production)
                .filter(|&production| !grammar.production(production).symbols.is_empty())
        }
        _ => None,
    }
}
