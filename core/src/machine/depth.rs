//! What `max_depth` counts: the symbols on the stack that open a level of nesting.
//!
//! The stack can only grow without bound through a cycle of rules, one of which is entered after
//! the start of an arm. Each such cycle gets one opener, a bracket where there is one, so that a
//! level of nesting counts once. The choice rests on the grammar alone, and every algorithm stacks
//! the same symbols, so all of them give up at the same token.

use super::pack::symbol_number;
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

/// Names each node's strongly connected component (Kosaraju).
fn components(edges: &[Vec<usize>]) -> Vec<usize> {
    let mut reversed = vec![Vec::new(); edges.len()];
    let mut finished = Vec::with_capacity(edges.len());
    let mut seen = vec![false; edges.len()];
    for root in 0..edges.len() {
        let mut path = if seen[root] { Vec::new() } else { vec![(root, 0)] };
        while let Some((node, edge)) = path.pop() {
            seen[node] = true;
            let Some(&next) = edges[node].get(edge) else {
                finished.push(node);
                continue;
            };
            reversed[next].push(node);
            path.push((node, edge + 1));
            if !seen[next] {
                path.push((next, 0));
            }
        }
    }
    let mut component = vec![usize::MAX; edges.len()];
    for &root in finished.iter().rev() {
        let mut open = vec![root];
        while let Some(node) = open.pop() {
            if component[node] == usize::MAX {
                component[node] = root;
                open.extend(&reversed[node]);
            }
        }
    }
    component
}
