//! LL construction for grammars as people write them.
//!
//! The productions are never rewritten, so actions and spans are those of an LR parser. Instead:
//!
//! - a rule's productions are merged into a trie, which factors their common prefixes;
//! - those that begin with the rule itself form a second trie, which is a loop;
//! - each call tells that loop which operators to take and which to leave, which is precedence
//!   climbing. It decides as LR does between the caller's reduction and the operator's shift.

mod builder;
mod certain;
mod choices;
mod trie;

use crate::analysis::{Analysis, left_recursion};
use crate::grammar::{Grammar, ProductionId, StateId, Symbol, TokenId};
use crate::pushdown::Machine;

/// Any more are not listed, since there can be one for each state and token.
pub const MAX_CONFLICTS: usize = 1_000_000;

#[derive(Clone, Debug)]
pub struct Descent {
    /// A conflict stays in it as several moves on one token.
    pub machine: Machine,
    pub conflicts: Vec<Conflict>,
    /// The choices between a reduction and a token that declarations resolved.
    pub resolved: Vec<(ProductionId, TokenId)>,
}

/// A token that allows more than one choice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub token: TokenId,
    /// Two or more.
    pub choices: Vec<Choice>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Choice {
    /// Go on with the symbols of `production` from `position`, which begin with the token.
    Read { production: ProductionId, position: usize },
    /// End `production`, whose symbols from `position` are none or nullable. The token follows it.
    Finish { production: ProductionId, position: usize },
    /// End the left-recursive rule that stands just before `position` in `production`, its caller.
    /// The token begins the rest of the caller, or follows it.
    Leave { production: ProductionId, position: usize },
}

/// Left recursion that is not direct. Each production of a cycle begins with the rule of the next.
#[derive(Clone, Debug)]
pub struct LeftRecursion {
    pub cycles: Vec<Vec<ProductionId>>,
}

/// The grammar must have no rule that derives just itself, and none that derives nothing.
pub fn build(grammar: &Grammar) -> Result<Descent, LeftRecursion> {
    let analysis = Analysis::new(grammar);
    let cycles = left_recursion(&without_direct_recursion(grammar, &analysis), &analysis);
    if cycles.is_empty() {
        Ok(builder::build(grammar, &analysis))
    } else {
        Err(LeftRecursion { cycles })
    }
}

pub(crate) fn is_left_recursive(grammar: &Grammar, production: ProductionId) -> bool {
    let production = grammar.production(production);
    production.symbols.first() == Some(&Symbol::Rule(production.rule))
}

/// The same productions, with only what a loop can call before it has read a token.
fn without_direct_recursion(grammar: &Grammar, analysis: &Analysis) -> Grammar {
    let mut copy = Grammar::new();
    for _ in grammar.rules() {
        copy.add_rule("");
    }
    for id in grammar.productions() {
        let production = grammar.production(id);
        let symbols = match (is_left_recursive(grammar, id), analysis.nullable(production.rule)) {
            (false, _) => &production.symbols[..],
            (true, true) => &production.symbols[1..],
            (true, false) => &[],
        };
        copy.add_production(production.rule, symbols.iter().copied());
    }
    copy
}
