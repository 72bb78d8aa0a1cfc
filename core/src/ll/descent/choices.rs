//! Which tokens call for which way on from a trie node, after declarations have had their say.

use super::trie::{Item, TrieNode, Tries};
use super::{Choice, certain};
use crate::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, Resolution, RuleId, Symbol, TokenId, TokenSet};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Transition {
    /// Read the symbol, and go to the node.
    Edge(Symbol, usize),
    Reduce(ProductionId),
}

pub(super) struct Branch {
    pub step: Transition,
    pub tokens: TokenSet,
}

/// What a call wants the callee's loop to do with one of its operators.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum CallResolution {
    Take,
    Leave,
    Forbid,
    Undecided,
}

pub(super) struct Resolver<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    tries: &'a Tries<'a>,
    /// By `RuleId`.
    pub operators: Vec<TokenSet>,
    certain_followers: Vec<TokenSet>,
    pub resolved: Vec<(ProductionId, TokenId)>,
}

impl<'a> Resolver<'a> {
    pub fn new(
        grammar: &'a Grammar,
        analysis: &'a Analysis,
        tries: &'a Tries<'a>,
        operators: Vec<TokenSet>,
    ) -> Self {
        let certain_followers = certain::followers(grammar, analysis, &operators);
        Self { grammar, analysis, tries, operators, certain_followers, resolved: Vec::new() }
    }

    /// The ways on from `node`, and the tokens that `nonassoc` forbids there.
    pub fn branches(&mut self, node: &TrieNode) -> (Vec<Branch>, Vec<TokenId>) {
        let mut branches: Vec<Branch> = Vec::new();
        for (step, tokens) in self.active(node).flat_map(|item| self.steps(node, item)) {
            match branches.iter_mut().find(|branch| branch.step == step) {
                Some(branch) => _ = branch.tokens.union_with(&tokens),
                None => branches.push(Branch { step, tokens }),
            }
        }
        let mut forbidden = Vec::new();
        for index in 0..branches.len() {
            let Transition::Reduce(production) = branches[index].step else { continue };
            for token in branches[index].tokens.clone().iter() {
                let readers: Vec<usize> = (0..branches.len())
                    .filter(|&other| self.reads(&branches[other], token))
                    .collect();
                let Some(resolution) =
                    readers.first().and_then(|_| self.resolve(production, token))
                else {
                    continue;
                };
                if resolution != Resolution::Reduce {
                    branches[index].tokens.remove(token);
                }
                if resolution != Resolution::Shift {
                    readers.iter().for_each(|&reader| branches[reader].tokens.remove(token));
                }
                if resolution == Resolution::Error {
                    forbidden.push(token);
                }
            }
        }
        // As in LR, the error also stands against reductions that the token did not resolve.
        for branch in &mut branches {
            forbidden.iter().for_each(|&token| branch.tokens.remove(token));
        }
        // A default move must not take what a filter bars.
        let barred = node.items.iter().flat_map(|&item| self.tries.barred(item));
        forbidden
            .extend(barred.filter(|&token| branches.iter().all(|it| !it.tokens.contains(token))));
        (branches, forbidden)
    }

    /// For each operator of `callee`, the resolution of a call after which the caller is at `next`.
    pub fn resolutions(&mut self, callee: RuleId, next: &TrieNode) -> Vec<CallResolution> {
        let operators: Vec<TokenId> = self.operators[callee.index()].iter().collect();
        let resolution = |token: TokenId| match self.takers(next, token).as_slice() {
            [] => CallResolution::Take,
            &[item @ Item { production, .. }] if self.tries.rest(item).is_empty() => {
                match self.resolve(production, token) {
                    Some(Resolution::Shift) => CallResolution::Take,
                    Some(Resolution::Reduce) => CallResolution::Leave,
                    Some(Resolution::Error) => CallResolution::Forbid,
                    None => CallResolution::Undecided,
                }
            }
            _ => CallResolution::Undecided,
        };
        operators.into_iter().map(resolution).collect()
    }

    /// The items of `node` that can go on with `token`.
    pub fn takers(&self, node: &TrieNode, token: TokenId) -> Vec<Item> {
        self.active(node).filter(|&item| self.tries.predict(item).contains(token)).collect()
    }

    /// How `step` comes to take `token`.
    pub fn choice(&self, node: &TrieNode, step: Transition, token: TokenId) -> Option<Choice> {
        let item @ Item { production, position, .. } = self
            .takers(node, token)
            .into_iter()
            .find(|&item| self.steps(node, item).iter().any(|it| it.0 == step))?;
        let mut first = self.grammar.token_set();
        self.analysis.add_first(self.tries.rest(item), &mut first);
        Some(if first.contains(token) {
            Choice::Read { production, position }
        } else {
            Choice::Finish { production, position }
        })
    }

    fn active<'n>(&self, node: &'n TrieNode) -> impl Iterator<Item = Item> + use<'a, 'n> {
        let tries = self.tries;
        node.items.iter().copied().filter(move |&item| tries.is_active(node, item))
    }

    /// The ways on for `item`, each with the tokens that call for it.
    fn steps(&self, node: &TrieNode, item: Item) -> Vec<(Transition, TokenSet)> {
        let Some(&symbol) = self.tries.rest(item).first() else {
            return vec![(Transition::Reduce(item.production), self.tries.predict(item))];
        };
        let labels = self.tries.labels(item, symbol);
        let edges = node.edges.iter().filter(|edge| labels.contains(&edge.0));
        let step = |&(label, child): &(Symbol, usize)| {
            let mut tokens = self.grammar.token_set();
            match label {
                Symbol::Token(column) => _ = tokens.insert(column),
                Symbol::Rule(_) => tokens = self.tries.predict(item),
            }
            (Transition::Edge(label, child), tokens)
        };
        edges.map(step).collect()
    }

    /// Whether the branch's own symbol consumes `token`, which makes it a shift to LR.
    fn reads(&self, branch: &Branch, token: TokenId) -> bool {
        branch.tokens.contains(token)
            && match branch.step {
                Transition::Edge(Symbol::Token(_), _) => true,
                Transition::Edge(Symbol::Rule(rule), _) => {
                    self.analysis.first(rule).contains(token)
                }
                Transition::Reduce(_) => false,
            }
    }

    fn resolve(&mut self, production: ProductionId, token: TokenId) -> Option<Resolution> {
        let resolution = self.grammar.resolve(production, token)?;
        let rule = self.grammar.production(production).rule;
        self.resolved.push((production, token));
        (resolution == Resolution::Shift || self.certain_followers[rule.index()].contains(token))
            .then_some(resolution)
    }
}
