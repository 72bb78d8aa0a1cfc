//! The item sets of a table's states.

use super::Table;
use crate::grammar::{Grammar, ProductionId, RuleId, StateId, Symbol, TokenId, TokenSet};

/// A production with a dot that shows how much of it has been read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// `None` for the production `S' → S` that is added for a start rule.
    pub production: Option<ProductionId>,
    /// The production's rule; `S` for `S' → S`.
    pub rule: RuleId,
    /// How many symbols are before the dot.
    pub dot: usize,
    /// The tokens on which the production is reduced once it is complete, before precedence: all
    /// of them under LR(0), and the rule's FOLLOW set under SLR.
    pub lookaheads: TokenSet,
}

impl Item {
    /// Whether the item defines its state, rather than being added by the closure.
    pub fn is_kernel(&self) -> bool {
        self.dot > 0 || self.production.is_none()
    }

    /// The item as a textbook writes it, without its lookaheads: `E → E • + T`.
    pub fn describe(&self, grammar: &Grammar) -> String {
        let start = [Symbol::Rule(self.rule)];
        let (prime, symbols) = match self.production {
            Some(production) => ("", &grammar.production(production).symbols[..]),
            None => ("'", &start[..]),
        };
        let mut words: Vec<&str> = symbols.iter().map(|&symbol| grammar.name(symbol)).collect();
        words.insert(self.dot.min(words.len()), "•");
        format!("{}{prime} → {}", grammar.name(self.rule), words.join(" "))
    }
}

impl Table<'_> {
    /// The items of `state`, its kernel first.
    ///
    /// ```
    /// # use sentential_core::grammar::Grammar;
    /// # use sentential_core::lr::{Construction, Table};
    /// let mut grammar = Grammar::new();
    /// let (x, s) = (grammar.add_token("x"), grammar.add_rule("S"));
    /// grammar.add_production(s, [x.into()]);
    /// grammar.add_start(s);
    ///
    /// let table = Table::new(&grammar, Construction::Lalr)?;
    /// let items = table.items(table.start(s).unwrap());
    /// assert_eq!(items[0].describe(&grammar), "S' → • S");
    /// assert_eq!(items[1].describe(&grammar), "S → • x");
    /// # Ok::<(), sentential_core::lr::TooLarge>(())
    /// ```
    pub fn items(&self, state: StateId) -> Vec<Item> {
        let (row, items) = (&self.rows[state.index()], &self.cores.items);
        let core = &self.cores.states[row.core];
        let kernel = core.kernel.iter().map(std::slice::from_ref);
        let closure = core.gotos.iter().map(|goto| &items.initial[goto.rule.index()][..]);
        let mut found = Vec::new();
        for (members, lookaheads) in kernel.chain(closure).zip(&row.slots) {
            for place in members.iter().map(|&item| items.dotted[item]) {
                let (production, mut lookaheads) = (place.production, lookaheads.clone());
                if production.is_none() {
                    lookaheads.insert(TokenId::END);
                }
                found.push(Item { production, rule: place.rule, dot: place.dot, lookaheads });
            }
        }
        found
    }
}
