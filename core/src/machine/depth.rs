//! What `max_depth` counts: the symbols on the stack that open a level of nesting.
//!
//! The stack can only grow without bound through a cycle of rules, one of which is entered after
//! the start of an arm. Each such cycle gets one opener, a bracket where there is one, so that a
//! level of nesting counts once. The choice rests on the arms as they were written, and every
//! algorithm keeps an arm's symbols on the stack until it ends, so all give up at the same token.

use super::pack::symbol_number;
use crate::analysis::graph;
use crate::grammar::written::{WrittenArm, WrittenArms};
use crate::grammar::{Grammar, RuleId, Symbol};

/// Whether each symbol opens a level. Tokens are numbered first, and rules after them.
pub fn openers(grammar: &Grammar) -> Vec<bool> {
    let written = WrittenArms::of(grammar);
    let is_opener = vec![false; grammar.tokens().len() + grammar.rules().len()];
    let mut openers = Openers { grammar, written: &written, is_opener };
    for shape in [Shape::Bracketed, Shape::AfterToken, Shape::Other, Shape::LeftRecursive] {
        let cycles = components(&openers.uncounted_uses());
        for arm in &written.arms {
            while let Some(opener) = openers.first_missing(arm, shape, &cycles) {
                openers.insert(opener);
            }
        }
    }
    openers.add_inner_tails();
    openers.is_opener
}

/// Kinds of way through an arm, from the one that looks most like nesting.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Bracketed,
    AfterToken,
    Other,
    LeftRecursive,
}

impl Shape {
    fn of_first(symbol: Symbol, own_rule: RuleId) -> Self {
        match symbol {
            Symbol::Token(_) => Self::AfterToken,
            Symbol::Rule(rule) if rule == own_rule => Self::LeftRecursive,
            Symbol::Rule(_) => Self::Other,
        }
    }

    fn followed_by(self, symbol: Symbol) -> Self {
        match (self, symbol) {
            (Self::Bracketed | Self::AfterToken, Symbol::Token(_)) => Self::Bracketed,
            (Self::Bracketed | Self::AfterToken, Symbol::Rule(_)) => Self::AfterToken,
            _ => self,
        }
    }
}

/// What is known of a way after some of its symbols.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Way {
    Empty,
    /// The way has not recursed yet. The symbol is its last token, or else its last rule.
    BeforeRecursion(Shape, Symbol),
    /// The way has recursed without an opener, and the symbol would serve as one.
    Uncounted(Shape, Symbol),
    /// The way has an opener before any recursion.
    Counted,
}

struct Openers<'g> {
    grammar: &'g Grammar,
    written: &'g WrittenArms,
    is_opener: Vec<bool>,
}

impl Openers<'_> {
    fn contains(&self, symbol: Symbol) -> bool {
        self.is_opener[symbol_number(self.grammar, symbol)]
    }

    fn insert(&mut self, symbol: Symbol) {
        self.is_opener[symbol_number(self.grammar, symbol)] = true;
    }

    /// The opener for the arm's first way of this shape that recurses without passing one.
    fn first_missing(&self, arm: &WrittenArm, wanted: Shape, cycles: &[usize]) -> Option<Symbol> {
        let cycle = cycles[arm.rule.index()];
        let step = |way: Way, symbol: Symbol| match (way, symbol) {
            (Way::Counted, _) => way,
            (Way::Uncounted(shape, opener), _) => Way::Uncounted(shape.followed_by(symbol), opener),
            (Way::BeforeRecursion(shape, opener), Symbol::Rule(rule))
                if cycles[rule.index()] == cycle =>
            {
                Way::Uncounted(shape.followed_by(symbol), opener)
            }
            _ if self.contains(symbol) => Way::Counted,
            (Way::Empty, _) => Way::BeforeRecursion(Shape::of_first(symbol, arm.rule), symbol),
            (Way::BeforeRecursion(shape, token @ Symbol::Token(_)), Symbol::Rule(_)) => {
                Way::BeforeRecursion(shape.followed_by(symbol), token)
            }
            (Way::BeforeRecursion(shape, _), _) => {
                Way::BeforeRecursion(shape.followed_by(symbol), symbol)
            }
        };
        self.written.fold_ways(arm, Way::Empty, step).into_iter().find_map(|way| match way {
            Way::Uncounted(shape, opener) if shape == wanted => Some(opener),
            _ => None,
        })
    }

    /// For each rule, the rules that its arms reach without passing an opener.
    fn uncounted_uses(&self) -> Vec<Vec<usize>> {
        let mut uses = vec![Vec::new(); self.grammar.rules().len()];
        for arm in &self.written.arms {
            self.written.fold_ways(arm, false, |is_counted, symbol| {
                if let (false, Symbol::Rule(rule)) = (is_counted, symbol) {
                    uses[arm.rule.index()].push(rule.index());
                }
                is_counted || self.contains(symbol)
            });
        }
        uses
    }

    /// A tail that ends before its arm does takes its openers off the stack. It counts once in
    /// their place, since a recursion behind it would otherwise have no limit.
    fn add_inner_tails(&mut self) {
        let grammar = self.grammar;
        // A tail that can end early is made after the tails within it, so one pass finds them all.
        let mut holds_opener = vec![false; grammar.rules().len()];
        for &tail in grammar.tails() {
            let productions = grammar.alternatives(tail).iter();
            let mut symbols = productions.flat_map(|&id| &grammar.production(id).symbols);
            holds_opener[tail.index()] = symbols.any(|&symbol| {
                self.contains(symbol)
                    || matches!(symbol, Symbol::Rule(rule) if holds_opener[rule.index()])
            });
        }
        if !holds_opener.contains(&true) {
            return;
        }
        for id in grammar.productions() {
            for &symbol in grammar.production(id).symbols.iter().rev().skip(1) {
                if matches!(symbol, Symbol::Rule(rule) if holds_opener[rule.index()]) {
                    self.insert(symbol);
                }
            }
        }
    }
}

/// Names each node's strongly connected component.
fn components(edges: &[Vec<usize>]) -> Vec<usize> {
    let mut names = vec![0; edges.len()];
    graph::components(edges, |nodes| nodes.iter().for_each(|&node| names[node] = nodes[0]));
    names
}
