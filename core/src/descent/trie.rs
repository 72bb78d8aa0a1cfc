//! Each rule's productions, merged by their common prefixes.

use super::is_left_recursive;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};

/// A production, and how many of its symbols have been read.
pub(super) type Item = (ProductionId, usize);

#[derive(Default)]
pub(super) struct Node {
    pub symbol: Option<Symbol>,
    pub items: Vec<Item>,
    pub edges: Vec<(Symbol, usize)>,
}

/// The nodes from which one rule is parsed.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The rule that the loop builds: the frame's own, or a list that all its productions begin
    /// with. Reading that list here lets one decision cover its next item and what comes after it.
    pub head: RuleId,
    pub root: usize,
    /// Where a finished `head` leads.
    pub again: usize,
}

pub(super) struct Tries {
    pub nodes: Vec<Node>,
    /// By `RuleId`.
    pub frames: Vec<Frame>,
}

impl Tries {
    pub fn new(grammar: &Grammar) -> Self {
        let mut tries = Self { nodes: Vec::new(), frames: Vec::new() };
        for rule in grammar.rules() {
            let head = absorbed_list(grammar, rule).unwrap_or(rule);
            let frame =
                Frame { head, root: tries.add(None), again: tries.add(Some(Symbol::Rule(head))) };
            for &production in grammar.alternatives(head) {
                if is_left_recursive(grammar, production) {
                    tries.insert(grammar, frame.again, (production, 1));
                } else {
                    tries.insert(grammar, frame.root, (production, 0));
                }
            }
            if head != rule {
                for &production in grammar.alternatives(rule) {
                    tries.insert(grammar, frame.again, (production, 1));
                }
            }
            tries.frames.push(frame);
        }
        tries
    }

    fn add(&mut self, symbol: Option<Symbol>) -> usize {
        self.nodes.push(Node { symbol, ..Node::default() });
        self.nodes.len() - 1
    }

    fn insert(&mut self, grammar: &Grammar, mut node: usize, (production, first): Item) {
        self.nodes[node].items.push((production, first));
        for (position, &symbol) in
            grammar.production(production).symbols.iter().enumerate().skip(first)
        {
            let known =
                self.nodes[node].edges.iter().find(|edge| edge.0 == symbol).map(|edge| edge.1);
            node = known.unwrap_or_else(|| {
                let child = self.add(Some(symbol));
                self.nodes[node].edges.push((symbol, child));
                child
            });
            self.nodes[node].items.push((production, position + 1));
        }
    }
}

/// The left-recursive rule that each of the several productions of `rule` begins with.
fn absorbed_list(grammar: &Grammar, rule: RuleId) -> Option<RuleId> {
    let first_symbol =
        |&production: &ProductionId| grammar.production(production).symbols.first().copied();
    let [first, _, ..] = grammar.alternatives(rule) else { return None };
    let Some(Symbol::Rule(list)) = first_symbol(first) else { return None };
    let all_begin_alike =
        grammar.alternatives(rule).iter().all(|other| first_symbol(other) == first_symbol(first));
    let loops = grammar.alternatives(list).iter().any(|&other| is_left_recursive(grammar, other));
    (all_begin_alike && loops && list != rule).then_some(list)
}
