//! Which tokens call for which way on from a trie node, after declarations have had their say.

use super::trie::{Item, Node, Tries};
use super::{Choice, certain};
use crate::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, Resolution, RuleId, Symbol, TokenId, TokenSet};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    /// Read the symbol, and go to the node.
    Edge(Symbol, usize),
    Reduce(ProductionId),
}

pub(super) struct Branch {
    pub step: Step,
    pub tokens: TokenSet,
}

/// What a call wants the callee's loop to do with one of its operators.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Verdict {
    Take,
    Leave,
    Forbid,
    Undecided,
}

pub(super) struct Judge<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    tries: &'a Tries<'a>,
    /// By `RuleId`.
    pub operators: Vec<TokenSet>,
    certain_followers: Vec<TokenSet>,
    pub settled: Vec<(ProductionId, TokenId)>,
}

impl<'a> Judge<'a> {
    pub fn new(
        grammar: &'a Grammar,
        analysis: &'a Analysis,
        tries: &'a Tries<'a>,
        operators: Vec<TokenSet>,
    ) -> Self {
        let certain_followers = certain::followers(grammar, analysis, &operators);
        Self { grammar, analysis, tries, operators, certain_followers, settled: Vec::new() }
    }

    /// The ways on from `node`, and the tokens that `nonassoc` forbids there.
    pub fn branches(&mut self, node: &Node) -> (Vec<Branch>, Vec<TokenId>) {
        let mut branches: Vec<Branch> = Vec::new();
        for item in self.active(node) {
            let (step, tokens) = (self.step(node, item), self.tries.predict(item));
            match branches.iter_mut().find(|branch| branch.step == step) {
                Some(branch) => _ = branch.tokens.union_with(&tokens),
                None => branches.push(Branch { step, tokens }),
            }
        }
        let mut forbidden = Vec::new();
        for index in 0..branches.len() {
            let Step::Reduce(production) = branches[index].step else { continue };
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
        // As in LR, the error also stands against reductions that the token did not settle.
        for branch in &mut branches {
            forbidden.iter().for_each(|&token| branch.tokens.remove(token));
        }
        (branches, forbidden)
    }

    /// For each operator of `callee`, the verdict of a call after which the caller is at `next`.
    pub fn verdicts(&mut self, callee: RuleId, next: &Node) -> Vec<Verdict> {
        let operators: Vec<TokenId> = self.operators[callee.index()].iter().collect();
        let verdict = |token: TokenId| match self.takers(next, token).as_slice() {
            [] => Verdict::Take,
            &[item @ Item { production, .. }] if self.tries.rest(item).is_empty() => {
                match self.resolve(production, token) {
                    Some(Resolution::Shift) => Verdict::Take,
                    Some(Resolution::Reduce) => Verdict::Leave,
                    Some(Resolution::Error) => Verdict::Forbid,
                    None => Verdict::Undecided,
                }
            }
            _ => Verdict::Undecided,
        };
        operators.into_iter().map(verdict).collect()
    }

    /// The items of `node` that can go on with `token`.
    pub fn takers(&self, node: &Node, token: TokenId) -> Vec<Item> {
        self.active(node).filter(|&item| self.tries.predict(item).contains(token)).collect()
    }

    /// How `step` comes to take `token`.
    pub fn choice(&self, node: &Node, step: Step, token: TokenId) -> Option<Choice> {
        let item @ Item { production, position, .. } =
            self.takers(node, token).into_iter().find(|&item| self.step(node, item) == step)?;
        let mut first = self.grammar.token_set();
        self.analysis.add_first(self.tries.rest(item), &mut first);
        Some(if first.contains(token) {
            Choice::Read { production, position }
        } else {
            Choice::Finish { production, position }
        })
    }

    fn active<'n>(&self, node: &'n Node) -> impl Iterator<Item = Item> + use<'a, 'n> {
        let tries = self.tries;
        node.items.iter().copied().filter(move |&item| tries.is_active(node, item))
    }

    fn step(&self, node: &Node, item: Item) -> Step {
        let edge = node.edges.iter().find(|edge| Some(&edge.0) == self.tries.rest(item).first());
        edge.map_or(Step::Reduce(item.production), |&(symbol, child)| Step::Edge(symbol, child))
    }

    /// Whether the branch's own symbol consumes `token`, which makes it a shift to LR.
    fn reads(&self, branch: &Branch, token: TokenId) -> bool {
        branch.tokens.contains(token)
            && match branch.step {
                Step::Edge(Symbol::Token(_), _) => true,
                Step::Edge(Symbol::Rule(rule), _) => self.analysis.first(rule).contains(token),
                Step::Reduce(_) => false,
            }
    }

    fn resolve(&mut self, production: ProductionId, token: TokenId) -> Option<Resolution> {
        let resolution = self.grammar.resolve(production, token)?;
        let rule = self.grammar.production(production).rule;
        self.settled.push((production, token));
        (resolution == Resolution::Shift || self.certain_followers[rule.index()].contains(token))
            .then_some(resolution)
    }
}
