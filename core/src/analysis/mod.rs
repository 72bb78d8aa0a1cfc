//! What each rule of a grammar can derive, begin with and be followed by.
//!
//! ```
//! use sentential_core::{analysis::Analysis, grammar::Grammar};
//!
//! // list → list "x" | ε
//! let mut grammar = Grammar::new();
//! let x = grammar.add_token("x");
//! let list = grammar.add_rule("list");
//! grammar.add_production(list, [list.into(), x.into()]);
//! grammar.add_production(list, []);
//! grammar.add_start(list);
//!
//! let analysis = Analysis::new(&grammar);
//! assert!(analysis.nullable(list));
//! assert!(analysis.first(list).contains(x));
//! assert_eq!(analysis.follow(list).len(), 2); // `x` and the end of input
//! ```

mod cycles;
pub(crate) mod graph;
mod sets;
mod shortest;

pub use cycles::{cycles, left_recursion};
#[doc(hidden)]
pub use graph::components;

use crate::grammar::{
    Columns, Grammar, Production, ProductionId, RuleId, Symbol, TokenId, TokenSet,
};
use shortest::Shortest;

/// The most derivation steps that [`Analysis::shortest`] takes. A grammar of `n` rules can have a
/// shortest sentence of 2ⁿ tokens.
pub const MAX_SHORTEST_STEPS: usize = 100_000;

/// The classic facts about a grammar, computed once in time about linear in its size.
///
/// Productions that derive no sentence add nothing to FIRST or FOLLOW.
#[derive(Clone, Debug)]
pub struct Analysis {
    shortest: Vec<Option<Shortest>>,
    productive_productions: Vec<bool>,
    nullable: Vec<bool>,
    reachable: Vec<bool>,
    first: Vec<TokenSet>,
    follow: Vec<TokenSet>,
    columns: Columns,
}

/// By rule, whether it derives the empty sentence.
pub(crate) fn nullable_rules(grammar: &Grammar) -> Vec<bool> {
    nullable(&shortest::find(grammar).0)
}

fn nullable(shortest: &[Option<Shortest>]) -> Vec<bool> {
    shortest.iter().map(|found| found.as_ref().is_some_and(|it| it.length == 0)).collect()
}

impl Analysis {
    /// Analyses `grammar`.
    pub fn new(grammar: &Grammar) -> Self {
        let (shortest, productive_productions) = shortest::find(grammar);
        let nullable = nullable(&shortest);
        let reachable = sets::reachable(grammar, &vec![true; productive_productions.len()]);
        let first = sets::first(grammar, &productive_productions, &nullable);
        let follow = sets::follow(grammar, &productive_productions, &nullable, &first);
        Self {
            shortest,
            productive_productions,
            nullable,
            reachable,
            first,
            follow,
            columns: grammar.columns.clone(),
        }
    }

    /// Whether `rule` derives the empty sentence.
    #[inline(always)]
    pub fn nullable(&self, rule: RuleId) -> bool {
        self.nullable[rule.index()]
    }

    /// Whether all of `symbols` together derive the empty sentence.
    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| matches!(symbol, Symbol::Rule(rule) if self.nullable(*rule)))
    }

    /// The tokens that a sentence of `rule` can begin with.
    #[inline(always)]
    pub fn first(&self, rule: RuleId) -> &TokenSet {
        &self.first[rule.index()]
    }

    /// Adds the tokens that `symbols` can begin with to `set`, and tells whether they are nullable.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TokenSet) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Token(token) if self.columns.is_plain() => {
                    set.insert(token);
                    return false;
                }
                Symbol::Token(token) => {
                    self.columns.of(token).for_each(|column| _ = set.insert(column));
                    return false;
                }
                Symbol::Rule(rule) => {
                    set.union_with(self.first(rule));
                    if !self.nullable(rule) {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// Makes `set`, the tokens that can follow the production, those that can come at `position` in it.
    /// Unlike [`Analysis::add_first`], this heeds the production's filters.
    pub(crate) fn narrow_to_next(
        &self,
        production: &Production,
        position: usize,
        set: &mut TokenSet,
    ) {
        let rest = &production.symbols[position..];
        let solid = rest.iter().position(|&symbol| !self.all_nullable(&[symbol]));
        match solid {
            Some(_) => set.clear(),
            None => set.remove_all(production.barred(production.symbols.len())),
        }
        for at in (0..solid.map_or(rest.len(), |at| at + 1)).rev() {
            self.add_first(&rest[at..=at], set);
            set.remove_all(production.barred(position + at));
        }
    }

    /// The tokens that can come after `rule` in a sentence, [`TokenId::END`] among them.
    #[inline(always)]
    pub fn follow(&self, rule: RuleId) -> &TokenSet {
        &self.follow[rule.index()]
    }

    /// Whether `rule` derives any sentence.
    pub fn productive(&self, rule: RuleId) -> bool {
        self.shortest[rule.index()].is_some()
    }

    /// Whether `production` derives any sentence.
    #[inline(always)]
    pub fn production_is_productive(&self, production: ProductionId) -> bool {
        self.productive_productions[production.index()]
    }

    /// Whether a start rule leads to `rule`.
    pub fn reachable(&self, rule: RuleId) -> bool {
        self.reachable[rule.index()]
    }

    /// The length of the shortest sentence of `rule`, saturating; `None` if it has no sentence.
    pub fn shortest_length(&self, rule: RuleId) -> Option<usize> {
        self.shortest[rule.index()].as_ref().map(|shortest| shortest.length)
    }

    /// The production that the shortest sentence of `rule` comes from. Following these always ends.
    pub fn shortest_production(&self, rule: RuleId) -> Option<ProductionId> {
        self.shortest[rule.index()].as_ref().map(|shortest| shortest.production)
    }

    /// A shortest sentence of `rule`; `None` if it has no sentence, or if deriving that one takes
    /// more than [`MAX_SHORTEST_STEPS`].
    pub fn shortest(&self, rule: RuleId) -> Option<Vec<TokenId>> {
        let (mut sentence, mut pending) = (Vec::new(), vec![Symbol::Rule(rule)]);
        for _ in 0..MAX_SHORTEST_STEPS {
            match pending.pop() {
                None => return Some(sentence),
                Some(Symbol::Token(token)) => sentence.push(token),
                Some(Symbol::Rule(rule)) if self.nullable(rule) => {}
                Some(Symbol::Rule(rule)) => {
                    pending.extend(self.shortest[rule.index()].as_ref()?.symbols.iter().rev());
                }
            }
        }
        None
    }
}
