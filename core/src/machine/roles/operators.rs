//! Which tokens extend an operand.
//!
//! The rules of expressions are those with an arithmetic sign or a token of some precedence after
//! their first symbol, and all that arms of a single rule lead down or up to from there. A repetition
//! is no expression on account of its items: what follows a list of statements extends no operand.

use super::spelling::Spelling;
use crate::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use std::collections::BTreeSet;

/// Each as a production, and how many of its symbols reach to the operator.
pub(super) fn places(grammar: &Grammar, spellings: &[Spelling]) -> BTreeSet<(ProductionId, usize)> {
    let analysis = Analysis::new(grammar);
    let is_expression = expressions(grammar, &analysis, spellings);
    let mut open = Vec::new();
    for id in grammar.productions() {
        let production = grammar.production(id);
        if let [Symbol::Rule(first), next, ..] = production.symbols[..]
            && is_expression[production.rule.index()]
            && is_expression[first.index()]
            && !is_list(grammar, id, next, spellings)
            && !is_another_operand(&analysis, first, next)
        {
            open.push((id, 1));
        }
    }
    let (mut places, mut entered) = (BTreeSet::new(), vec![false; grammar.rules().len()]);
    while let Some((id, position)) = open.pop() {
        let production = grammar.production(id);
        match production.symbols.get(position) {
            Some(Symbol::Token(token))
                if spellings[token.index()] != Spelling::Punctuation(b"=") =>
            {
                places.insert((id, position + 1));
            }
            Some(&Symbol::Rule(rule)) => {
                if analysis.nullable(rule) || rule == production.rule {
                    open.push((id, position + 1));
                }
                if !std::mem::replace(&mut entered[rule.index()], true) {
                    open.extend(grammar.alternatives(rule).iter().map(|&id| (id, 0)));
                }
            }
            _ => {}
        }
    }
    places
}

/// Whether the production adds an item to a list, with `next` as that item or as a separator.
fn is_list(grammar: &Grammar, id: ProductionId, next: Symbol, spellings: &[Spelling]) -> bool {
    let production = grammar.production(id);
    let item = match next {
        Symbol::Rule(_) => &production.symbols[1..],
        Symbol::Token(token) if spellings[token.index()] == Spelling::Named => {
            if grammar.precedence(token).is_some() {
                return false;
            }
            &production.symbols[2..]
        }
        Symbol::Token(_) => return false,
    };
    let mut others = grammar.alternatives(production.rule).iter();
    production.symbols[0] == production.rule.into()
        && others.any(|&other| grammar.production(other).symbols == item)
}

/// Whether `next` can start in every way that the `operand` before it can, as the argument in `f x`
/// does. The states after its first tokens are also those at the start of an expression, where a
/// message must not call them operators.
fn is_another_operand(analysis: &Analysis, operand: RuleId, next: Symbol) -> bool {
    let Symbol::Rule(next) = next else { return false };
    analysis.first(operand).iter().all(|token| analysis.first(next).contains(token))
}

/// Whether the rule only repeats another, with nothing between the items.
fn is_repetition(grammar: &Grammar, rule: RuleId) -> bool {
    let &[one, other] = grammar.alternatives(rule) else { return false };
    [(one, other), (other, one)].into_iter().any(|(start, step)| {
        match (&grammar.production(start).symbols[..], &grammar.production(step).symbols[..]) {
            (start, &[list, item @ Symbol::Rule(_)]) => {
                list == rule.into() && (start.is_empty() || start == [item])
            }
            _ => false,
        }
    })
}

fn expressions(grammar: &Grammar, analysis: &Analysis, spellings: &[Spelling]) -> Vec<bool> {
    let is_sign = |token: TokenId| {
        spellings[token.index()].is_arithmetic() || grammar.precedence(token).is_some()
    };
    let count = grammar.rules().len();
    let (mut seeds, mut down, mut up) =
        (Vec::new(), vec![Vec::new(); count], vec![Vec::new(); count]);
    for id in grammar.productions() {
        let (rule, symbols) = (grammar.production(id).rule, &grammar.production(id).symbols);
        let Some(&Symbol::Rule(first)) = symbols.first() else { continue };
        let is_single = analysis.all_nullable(&symbols[1..]);
        if is_single {
            down[rule.index()].push(first);
        }
        if is_repetition(grammar, rule) {
            continue;
        }
        if is_single {
            up[first.index()].push(rule);
        }
        let is_seed = match symbols.get(1) {
            Some(&Symbol::Token(token)) => is_sign(token),
            Some(&Symbol::Rule(next)) => {
                let signs = analysis.first(next).iter().filter(|&token| is_sign(token)).count();
                2 * signs > analysis.first(next).len()
            }
            None => false,
        };
        seeds.extend(is_seed.then_some(rule));
    }
    let (below, above) = (reached(&seeds, &down), reached(&seeds, &up));
    below.into_iter().zip(above).map(|(below, above)| below || above).collect()
}

fn reached(from: &[RuleId], edges: &[Vec<RuleId>]) -> Vec<bool> {
    let (mut open, mut reached) = (from.to_vec(), vec![false; edges.len()]);
    while let Some(rule) = open.pop() {
        if !std::mem::replace(&mut reached[rule.index()], true) {
            open.extend(&edges[rule.index()]);
        }
    }
    reached
}
