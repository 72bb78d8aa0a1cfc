//! The functions of a recursive-descent parser, and how they call each other.

use crate::generate::context::Context;
use crate::generate::layout::Slot;
use indexmap::IndexMap;
use sentential_core::analysis::components;
use sentential_core::grammar::{ProductionId, RuleId, StateId};
use sentential_core::machine::{Machine, Move, State};

/// The most operators for which a function is worth a copy each.
const MAX_UNROLLED_OPERATORS: usize = 8;

#[derive(Default)]
pub struct Function {
    /// A state for each way in which callers want its operators treated, the most lenient first.
    pub roots: Vec<StateId>,
    /// Whether the next token has been read when its body begins. A caller tells it whether that
    /// is still to do, by a constant, so that reading can merge with the first decision.
    pub begins_ahead: bool,
    /// The same for the start of each round of its loop, and for its return.
    pub loops_ahead: bool,
    pub returns_ahead: bool,
    /// Whether it looks at the call stack. Every cycle of calls has one that does.
    pub checks_depth: bool,
}

pub struct Plan<'a> {
    context: &'a Context<'a>,
    machine: &'a Machine,
    pub functions: IndexMap<RuleId, Function>,
}

impl<'a> Plan<'a> {
    pub fn new(context: &'a Context<'a>, machine: &'a Machine) -> Self {
        let mut plan = Self { context, machine, functions: IndexMap::new() };
        for root in machine.states.iter().flat_map(calls) {
            let roots = &mut plan.functions.entry(rule_of(machine, root)).or_default().roots;
            if !roots.contains(&root) {
                roots.push(root);
            }
        }
        for (&rule, function) in &mut plan.functions {
            // In this order the callers that let an operator in are neighbours: one comparison.
            let operators = |root: StateId| {
                machine[root].goto(rule).map_or(0, |again| machine[again].shifts.len())
            };
            function.roots.sort_by_key(|&root| std::cmp::Reverse(operators(root)));
        }
        while (0..plan.functions.len()).fold(false, |changed, index| plan.spread(index) | changed) {
        }
        plan.place_depth_checks();
        plan
    }

    /// The rule that `root` parses, the function's argument for it, and the function.
    pub fn callee(&self, root: StateId) -> (RuleId, usize, &Function) {
        let rule = rule_of(self.machine, root);
        let function = &self.functions[&rule];
        (rule, function.roots.iter().position(|&other| other == root).unwrap_or(0), function)
    }

    /// The rule that a function's loop builds, and the loop's state for each root.
    pub fn loop_of(&self, function: &Function) -> Option<(RuleId, Vec<StateId>)> {
        // It is the one goto that no call of the root's accounts for, and that can go on.
        let root = &self.machine[function.roots[0]];
        let is_called =
            |rule: RuleId| calls(root).any(|callee| rule_of(self.machine, callee) == rule);
        let &(head, _) = root
            .gotos
            .iter()
            .find(|&&(rule, target)| !is_called(rule) && !self.machine[target].kernel.is_empty())?;
        Some((
            head,
            function.roots.iter().filter_map(|&root| self.machine[root].goto(head)).collect(),
        ))
    }

    /// Whether the code for `states`, which are one place under different roots, needs a token.
    pub fn looks(&self, states: &[StateId]) -> bool {
        let starts_span = |root: StateId| {
            self.context.layout.has(rule_of(self.machine, root).into(), Slot::Start)
        };
        let state = &self.machine[states[0]];
        let is_decided = states.len() == 1
            && state.shifts.is_empty()
            && state.forbidden.is_empty()
            && matches!(state.moves[..], [(Move::Predict(_) | Move::Reduce(_), _)]);
        !is_decided || calls(state).any(starts_span)
    }

    /// Whether reducing by `production` ends the function rather than a round of its loop.
    pub fn returns_after(&self, function: &Function, production: ProductionId) -> bool {
        self.loop_of(function)
            .is_none_or(|(head, _)| head != self.context.grammar.production(production).rule)
    }

    /// Whether the function recurses, and its loop calls it in a few places.
    pub fn can_unroll(&self, rule: RuleId, function: &Function) -> bool {
        let operands = |&production: &ProductionId| match self
            .context
            .grammar
            .production(production)
            .symbols
            .split_first()
        {
            Some((first, rest)) if *first == rule.into() => {
                rest.iter().filter(|symbol| *symbol == first).count()
            }
            _ => 0,
        };
        let count: usize = self.context.grammar.alternatives(rule).iter().map(operands).sum();
        function.checks_depth && (1..=MAX_UNROLLED_OPERATORS).contains(&count)
    }

    /// One round toward the fixed point of who has read ahead. The flags only ever turn on.
    fn spread(&mut self, index: usize) -> bool {
        let mut changed = false;
        let mut raise =
            |flag: &mut bool, value: bool| changed |= value && !std::mem::replace(flag, true);
        let function = &self.functions[index];
        let mut pending = vec![(vec![function.roots[0]], function.begins_ahead)];
        let head = self.loop_of(function).map(|(head, states)| {
            pending.push((states, function.loops_ahead));
            head
        });
        let needs_start =
            head.is_some_and(|head| self.context.layout.has(head.into(), Slot::Start));
        raise(&mut self.functions[index].begins_ahead, needs_start);
        raise(&mut self.functions[index].returns_ahead, head.is_some());
        while let Some((states, has_read_ahead)) = pending.pop() {
            let is_ahead = has_read_ahead || self.looks(&states);
            let mut seen = Vec::new();
            for state in states.iter().map(|&state| &self.machine[state]) {
                let mut children: Vec<(StateId, bool)> =
                    state.shifts.iter().map(|&(_, child)| (child, false)).collect();
                for (step, _) in &state.moves {
                    match *step {
                        Move::Predict(root) => {
                            let rule = rule_of(self.machine, root);
                            raise(&mut self.functions[&rule].begins_ahead, is_ahead);
                            children.extend(
                                state
                                    .goto(rule)
                                    .map(|child| (child, self.functions[&rule].returns_ahead)),
                            );
                        }
                        Move::Reduce(production)
                            if self.returns_after(&self.functions[index], production) =>
                        {
                            raise(&mut self.functions[index].returns_ahead, is_ahead)
                        }
                        Move::Reduce(_) => raise(&mut self.functions[index].loops_ahead, is_ahead),
                        Move::Return(_) | Move::Accept => {}
                    }
                }
                for (child, is_ahead) in children {
                    if !seen.contains(&child) {
                        seen.push(child);
                        pending.push((vec![child], is_ahead));
                    }
                }
            }
        }
        changed
    }

    /// Marks one function of each knot of calls, until no cycle is left without a mark.
    fn place_depth_checks(&mut self) {
        let mut edges: Vec<Vec<usize>> =
            self.functions.values().map(|function| self.callees(function)).collect();
        loop {
            let mut marked = Vec::new();
            components(&edges, |knot| {
                if knot.len() > 1 || edges[knot[0]].contains(&knot[0]) {
                    marked.extend(knot.iter().min().copied());
                }
            });
            if marked.is_empty() {
                return;
            }
            for index in marked {
                self.functions[index].checks_depth = true;
                edges[index].clear();
            }
        }
    }

    fn callees(&self, function: &Function) -> Vec<usize> {
        let (mut pending, mut callees) = (function.roots.clone(), Vec::new());
        let mut seen = vec![false; self.machine.states.len()];
        while let Some(id) = pending.pop() {
            let state = &self.machine[id];
            if !std::mem::replace(&mut seen[id.index()], true) {
                callees.extend(
                    calls(state).filter_map(|root| {
                        self.functions.get_index_of(&rule_of(self.machine, root))
                    }),
                );
                pending.extend(
                    state
                        .shifts
                        .iter()
                        .map(|edge| edge.1)
                        .chain(state.gotos.iter().map(|edge| edge.1)),
                );
            }
        }
        callees
    }
}

/// The roots that `state` predicts.
pub fn calls(state: &State) -> impl Iterator<Item = StateId> {
    state.moves.iter().filter_map(|(step, _)| match step {
        Move::Predict(root) => Some(*root),
        _ => None,
    })
}

/// The rule that a root returns, which one of its gotos tells.
fn rule_of(machine: &Machine, root: StateId) -> RuleId {
    let mut moves = machine[root].gotos.iter().flat_map(|&(_, target)| &machine[target].moves);
    let returned = moves.find_map(|(step, _)| match step {
        Move::Return(rule) => Some(*rule),
        _ => None,
    });
    returned.unwrap_or(RuleId::new(0))
}
