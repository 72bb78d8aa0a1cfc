//! The functions of a recursive-descent parser, and how they call each other.

use crate::generate::context::Context;
use indexmap::IndexMap;
use sentential_core::analysis::components;
use sentential_core::front::lower::layout::Slot;
use sentential_core::grammar::{ProductionId, RuleId, StateId};
use sentential_core::machine::{Machine, Move, State};
use std::collections::BTreeMap;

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
        for state in &machine.states {
            for root in calls(state) {
                let roots = &mut plan.functions.entry(rule_of(machine, root)).or_default().roots;
                if !roots.contains(&root) {
                    roots.push(root);
                }
            }
        }
        for (&rule, function) in &mut plan.functions {
            // In this order the callers that let an operator in are neighbours: one comparison.
            let operators = |root: StateId| {
                machine[root].goto(rule).map_or(0, |again| machine[again].shifts.len())
            };
            function.roots.sort_by_key(|&root| std::cmp::Reverse(operators(root)));
        }
        let rules: Vec<RuleId> = plan.functions.keys().copied().collect();
        while rules.iter().fold(false, |changed, &rule| plan.spread(rule) | changed) {}
        plan.place_depth_checks();
        plan
    }

    /// The rule that `root` parses, the function's argument for it, and the function.
    pub fn callee(&self, root: StateId) -> (RuleId, usize, &Function) {
        let rule = rule_of(self.machine, root);
        let function = &self.functions[&rule];
        (rule, function.roots.iter().position(|&other| other == root).unwrap_or(0), function)
    }

    /// The state of the rule's own loop for each root, if it has one.
    pub fn own_loop(&self, rule: RuleId) -> Option<Vec<StateId>> {
        let states: Vec<StateId> = self.functions[&rule]
            .roots
            .iter()
            .filter_map(|&root| self.machine[root].goto(rule))
            .collect();
        (!self.machine[*states.first()?].kernel.is_empty()).then_some(states)
    }

    /// The repetitions that begin in `state` and are read by the function for `rule` itself, with
    /// the state of each one's loop. One whose items begin with another comes before it.
    pub fn absorbed(&self, rule: RuleId, state: StateId) -> Vec<(RuleId, StateId)> {
        let state = &self.machine[state];
        let mut lists = state.gotos.clone();
        lists.retain(|&(list, _)| {
            list != rule && !calls(state).any(|callee| rule_of(self.machine, callee) == list)
        });
        let is_inside = |(inner, at): (RuleId, StateId), outer: RuleId| {
            inner != outer
                && self.machine[at].kernel.iter().any(|&(production, read)| {
                    read == 1 && self.context.grammar.production(production).rule == outer
                })
        };
        for placed in 0..lists.len() {
            let rest = &lists[placed..];
            let outermost =
                rest.iter().position(|&list| !rest.iter().any(|other| is_inside(list, other.0)));
            lists.swap(placed, placed + outermost.unwrap_or(0));
        }
        lists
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

    /// Whether the function recurses, and its loop calls it in a few places.
    pub fn can_unroll(&self, rule: RuleId, function: &Function) -> bool {
        let grammar = self.context.grammar;
        let operands =
            |&production: &ProductionId| match grammar.production(production).symbols.split_first()
            {
                Some((first, rest)) if *first == rule.into() => {
                    rest.iter().filter(|symbol| *symbol == first).count()
                }
                _ => 0,
            };
        let count: usize = grammar.alternatives(rule).iter().map(operands).sum();
        function.checks_depth && (1..=MAX_UNROLLED_OPERATORS).contains(&count)
    }

    /// One round toward the fixed point of who has read ahead. The flags only ever turn on.
    fn spread(&mut self, rule: RuleId) -> bool {
        let mut changed = false;
        let mut raise =
            |flag: &mut bool, value: bool| changed |= value && !std::mem::replace(flag, true);
        let own_loop = self.own_loop(rule);
        let loops = own_loop.is_some();
        let function = &mut self.functions[&rule];
        raise(
            &mut function.begins_ahead,
            loops && self.context.layout.has(rule.into(), Slot::Start),
        );
        raise(&mut function.returns_ahead, loops);
        let mut pending = vec![(vec![function.roots[0]], function.begins_ahead)];
        pending.extend(own_loop.map(|states| (states, function.loops_ahead)));
        while let Some((states, has_read_ahead)) = pending.pop() {
            let is_ahead = has_read_ahead || self.looks(&states);
            let mut children = BTreeMap::new();
            for (_, child) in self.absorbed(rule, states[0]) {
                children.insert(child, true);
            }
            for state in states.iter().map(|&state| &self.machine[state]) {
                for &(_, child) in &state.shifts {
                    children.insert(child, false);
                }
                for (step, _) in &state.moves {
                    match *step {
                        Move::Predict(root) => {
                            let callee = rule_of(self.machine, root);
                            raise(&mut self.functions[&callee].begins_ahead, is_ahead);
                            if let Some(child) = state.goto(callee) {
                                children.insert(child, self.functions[&callee].returns_ahead);
                            }
                        }
                        Move::Reduce(production)
                            if self.context.grammar.production(production).rule == rule =>
                        {
                            let function = &mut self.functions[&rule];
                            raise(
                                if loops {
                                    &mut function.loops_ahead
                                } else {
                                    &mut function.returns_ahead
                                },
                                is_ahead,
                            );
                        }
                        Move::Reduce(_) | Move::Return(_) | Move::Accept => {}
                    }
                }
            }
            for (&child, &is_ahead) in &children {
                pending.push((vec![child], is_ahead));
            }
        }
        changed
    }

    /// Marks one function of each strongly connected component of calls, until no cycle is left
    /// without a mark.
    fn place_depth_checks(&mut self) {
        let mut edges: Vec<Vec<usize>> =
            self.functions.values().map(|function| self.callees(function)).collect();
        loop {
            let mut marked = Vec::new();
            components(&edges, |scc| {
                if scc.len() > 1 || edges[scc[0]].contains(&scc[0]) {
                    marked.extend(scc.iter().min().copied());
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
