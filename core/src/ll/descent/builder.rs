//! Turns the tries into machine states.
//!
//! Each trie node is one state, except that a frame's root and loop have a state for each distinct
//! set of resolutions that the rule is called with.

use super::choices::{Branch, CallResolution, Resolver, Transition};
use super::trie::{Item, TrieNode, Tries};
use super::{Choice, Conflict, Descent, MAX_CONFLICTS, certain};
use crate::analysis::Analysis;
use crate::collections::distinct;
use crate::grammar::{Grammar, RuleId, StateId, Symbol, TokenId, TokenSet};
use crate::pushdown::{Machine, Move, State};
use indexmap::IndexMap;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Start(RuleId),
    Accept(RuleId),
    Root(RuleId, Vec<CallResolution>),
    Loop(RuleId, Vec<CallResolution>),
    Inner(usize),
}

struct Builder<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    tries: &'a Tries<'a>,
    resolver: Resolver<'a>,
    /// In the order of their ids; those past the last built state are still to do.
    keys: IndexMap<Key, ()>,
    conflicts: Vec<Conflict>,
}

pub(super) fn build(grammar: &Grammar, analysis: &Analysis) -> Descent {
    let operators: Vec<TokenSet> =
        grammar.rules().map(|rule| certain::operators(grammar, analysis, rule)).collect();
    let tries = &Tries::new(grammar, analysis, &operators);
    let resolver = Resolver::new(grammar, analysis, tries, operators);
    let mut builder = Builder {
        grammar,
        analysis,
        tries,
        resolver,
        keys: IndexMap::new(),
        conflicts: Vec::new(),
    };
    let starts = grammar.starts().iter().map(|&rule| builder.id(Key::Start(rule))).collect();
    let mut states = Vec::new();
    while let Some((key, ())) = builder.keys.get_index(states.len()) {
        let mut state = builder.state(key.clone(), StateId::new(states.len()));
        state.shifts.sort();
        state.gotos.sort();
        state.forbidden.sort();
        state.forbidden.dedup();
        states.push(state);
    }
    let resolved = distinct(builder.resolver.resolved);
    Descent { machine: Machine { states, starts }, conflicts: builder.conflicts, resolved }
}

impl Builder<'_> {
    fn id(&mut self, key: Key) -> StateId {
        StateId::new(self.keys.insert_full(key, ()).0)
    }

    fn state(&mut self, key: Key, id: StateId) -> State {
        let tries = self.tries;
        let mut end = self.grammar.token_set();
        end.insert(TokenId::END);
        match key {
            Key::Start(rule) => {
                let resolutions = self.resolutions(rule, &TrieNode::default());
                let mut tokens = self.analysis.first(rule).clone();
                if self.analysis.nullable(rule) {
                    tokens.insert(TokenId::END);
                }
                let moves = vec![(Move::Predict(self.id(Key::Root(rule, resolutions))), tokens)];
                State { moves, gotos: vec![(rule, self.id(Key::Accept(rule)))], ..State::default() }
            }
            Key::Accept(rule) => State {
                symbol: Some(rule.into()),
                moves: vec![(Move::Accept, end)],
                ..State::default()
            },
            Key::Root(rule, resolutions) => {
                let frame = tries.frames[rule.index()];
                let mut state = self.inner_state(&tries.nodes[frame.root], id);
                state.gotos.push((rule, self.id(Key::Loop(rule, resolutions))));
                state
            }
            Key::Loop(rule, resolutions) => self.loop_state(rule, &resolutions, id),
            Key::Inner(node) => self.inner_state(&tries.nodes[node], id),
        }
    }

    fn inner_state(&mut self, node: &TrieNode, id: StateId) -> State {
        let (branches, forbidden) = self.resolver.branches(node);
        self.assemble(node, id, branches, forbidden)
    }

    fn loop_state(&mut self, rule: RuleId, resolutions: &[CallResolution], id: StateId) -> State {
        let frame = self.tries.frames[rule.index()];
        let node = &self.tries.nodes[frame.again];
        let (mut branches, mut forbidden) = self.resolver.branches(node);
        let mut leaving = self.analysis.follow(rule).clone();
        for (token, &resolution) in self.resolver.operators[rule.index()].iter().zip(resolutions) {
            if matches!(resolution, CallResolution::Take | CallResolution::Forbid) {
                leaving.remove(token);
            }
            if matches!(resolution, CallResolution::Leave | CallResolution::Forbid) {
                branches.iter_mut().for_each(|branch| branch.tokens.remove(token));
            }
            if resolution == CallResolution::Forbid {
                forbidden.push(token);
            }
        }
        // What a filter bars for an operator may still follow the rule.
        forbidden
            .retain(|&token| !leaving.contains(token) || !self.tries.is_barred_in(node, token));
        let mut state = self.assemble(node, id, branches, forbidden);
        state.moves.push((Move::Return(rule), leaving));
        state
    }

    fn assemble(
        &mut self,
        node: &TrieNode,
        id: StateId,
        branches: Vec<Branch>,
        forbidden: Vec<TokenId>,
    ) -> State {
        self.note_overlaps(node, id, &branches);
        let kernel = node
            .items
            .iter()
            .map(|item| (item.production, item.position))
            .filter(|item| item.1 > 0)
            .collect();
        let mut state = State { symbol: node.symbol, kernel, forbidden, ..State::default() };
        for &(symbol, child) in &node.edges {
            if let (Symbol::Rule(list), true) = (symbol, node.absorbed.contains(&symbol)) {
                state.gotos.push((list, self.id(Key::Inner(child))));
            }
        }
        for Branch { step, tokens } in
            branches.into_iter().filter(|branch| !branch.tokens.is_empty())
        {
            match step {
                Transition::Reduce(production) => {
                    state.moves.push((Move::Reduce(production), tokens))
                }
                Transition::Edge(Symbol::Token(token), child) => {
                    state.shifts.push((token, self.id(Key::Inner(child))))
                }
                Transition::Edge(Symbol::Rule(callee), child) => {
                    let resolutions = self.resolutions(callee, &self.tries.nodes[child]);
                    state
                        .moves
                        .push((Move::Predict(self.id(Key::Root(callee, resolutions))), tokens));
                    state.gotos.push((callee, self.id(Key::Inner(child))));
                }
            }
        }
        state
    }

    fn note_overlaps(&mut self, node: &TrieNode, state: StateId, branches: &[Branch]) {
        let conflicting = self.grammar.token_set().overlaps(branches.iter().map(|it| &it.tokens));
        for token in conflicting.iter().take(MAX_CONFLICTS.saturating_sub(self.conflicts.len())) {
            let rivals = branches.iter().filter(|branch| branch.tokens.contains(token));
            let choices = rivals
                .filter_map(|branch| self.resolver.choice(node, branch.step, token))
                .collect();
            self.conflicts.push(Conflict { state, token, choices });
        }
    }

    /// The resolutions of a call of `callee` that goes on at `next`. Open ones are conflicts.
    fn resolutions(&mut self, callee: RuleId, next: &TrieNode) -> Vec<CallResolution> {
        let resolutions = self.resolver.resolutions(callee, next);
        let again = &self.tries.nodes[self.tries.frames[callee.index()].again];
        for (token, &resolution) in
            self.resolver.operators[callee.index()].clone().iter().zip(&resolutions)
        {
            if resolution == CallResolution::Undecided {
                let reader =
                    self.resolver.takers(again, token).into_iter().take(1).map(
                        |Item { production, position, .. }| Choice::Read { production, position },
                    );
                let caller = self.resolver.takers(next, token).into_iter().take(1).map(
                    |Item { production, position, .. }| Choice::Leave { production, position },
                );
                let state = self.id(Key::Loop(callee, resolutions.clone()));
                let conflict = Conflict { state, token, choices: reader.chain(caller).collect() };
                if self.conflicts.last() != Some(&conflict) {
                    self.conflicts.push(conflict);
                }
            }
        }
        resolutions
    }
}
