//! What `max_depth` counts: the symbols on the stack that open a level of nesting.
//!
//! The stack can only grow without bound through a cycle of rules, one of which is entered after
//! the start of an arm. Each such cycle gets one opener, a bracket where there is one, so that a
//! level of nesting counts once. The choice rests on the grammar alone, and every algorithm stacks
//! the same symbols, so all of them give up at the same token.

use super::pack::symbol_number;
use crate::analysis::graph;
use crate::grammar::{Grammar, Production, Symbol};

/// Whether each symbol opens a level. Tokens are numbered first, and rules after them.
pub fn openers(grammar: &Grammar) -> Vec<bool> {
    let mut openers = vec![false; grammar.tokens().len() + grammar.rules().len()];
    for shape in [Shape::Bracketed, Shape::AfterToken, Shape::Other, Shape::LeftRecursive] {
        let cycles = components(&uncounted_uses(grammar, &openers));
        for production in grammar.productions().map(|id| grammar.production(id)) {
            if Shape::of(production) != shape {
                continue;
            }
            let recurs = |symbol: &Symbol| {
                matches!(symbol, Symbol::Rule(rule)
                    if cycles[rule.index()] == cycles[production.rule.index()])
            };
            let Some(last) = production.symbols.iter().skip(1).position(recurs) else { continue };
            let before = &production.symbols[..=last];
            if !before.iter().any(|&symbol| openers[symbol_number(grammar, symbol)]) {
                let token = before.iter().rfind(|symbol| matches!(symbol, Symbol::Token(_)));
                openers[symbol_number(grammar, *token.unwrap_or(&before[last]))] = true;
            }
        }
    }
    openers
}

/// Kinds of arm, from the one that looks most like nesting.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Bracketed,
    AfterToken,
    Other,
    LeftRecursive,
}

impl Shape {
    fn of(production: &Production) -> Self {
        match production.symbols[..] {
            [Symbol::Rule(first), ..] if first == production.rule => Self::LeftRecursive,
            [Symbol::Token(_), .., Symbol::Token(_)] => Self::Bracketed,
            [Symbol::Token(_), ..] => Self::AfterToken,
            _ => Self::Other,
        }
    }
}

/// For each rule, the rules that its arms reach without passing an opener.
fn uncounted_uses(grammar: &Grammar, openers: &[bool]) -> Vec<Vec<usize>> {
    let mut uses = vec![Vec::new(); grammar.rules().len()];
    for production in grammar.productions().map(|id| grammar.production(id)) {
        for &symbol in &production.symbols {
            if let Symbol::Rule(rule) = symbol {
                uses[production.rule.index()].push(rule.index());
            }
            if openers[symbol_number(grammar, symbol)] {
                break;
            }
        }
    }
    uses
}

/// Names each node's strongly connected component.
fn components(edges: &[Vec<usize>]) -> Vec<usize> {
    let mut names = vec![0; edges.len()];
    graph::components(edges, |nodes| nodes.iter().for_each(|&node| names[node] = nodes[0]));
    names
}
