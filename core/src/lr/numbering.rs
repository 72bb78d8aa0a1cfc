//! The grammar as one flat array of dotted productions, which the constructions index directly.

use crate::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};

/// Stands for the symbol after the dot when the dot is at the end.
pub(crate) const COMPLETE: usize = usize::MAX;

/// An item is an index into these arrays; moving its dot adds one. A symbol is a token's index, or
/// a rule's plus the number of tokens.
#[derive(Clone, Debug)]
pub(crate) struct Items {
    pub token_count: usize,
    /// The symbol after the dot.
    pub next: Vec<usize>,
    pub dotted: Vec<DottedProduction>,
    /// For each rule, its productive productions with the dot at the start.
    pub initial: Vec<Vec<usize>>,
    /// For each start rule `S`, the item `S' → • S $`.
    pub starts: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DottedProduction {
    /// `None` for `S' → S $`, where `rule` is `S`.
    pub production: Option<ProductionId>,
    pub rule: RuleId,
    pub dot: usize,
}

impl Items {
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Self {
        let mut items = Self {
            token_count: grammar.tokens().len(),
            next: Vec::new(),
            dotted: Vec::new(),
            initial: vec![Vec::new(); grammar.rules().len()],
            starts: Vec::new(),
        };
        for &rule in grammar.starts() {
            items.starts.push(items.next.len());
            items.add(None, rule, &[rule.into(), TokenId::END.into()]);
        }
        for id in grammar.productions().filter(|&id| analysis.production_is_productive(id)) {
            let production = grammar.production(id);
            items.initial[production.rule.index()].push(items.next.len());
            items.add(Some(id), production.rule, &production.symbols);
        }
        items
    }

    fn add(&mut self, production: Option<ProductionId>, rule: RuleId, symbols: &[Symbol]) {
        for dot in 0..=symbols.len() {
            self.next.push(symbols.get(dot).map_or(COMPLETE, |&symbol| self.code(symbol)));
            self.dotted.push(DottedProduction { production, rule, dot });
        }
    }

    pub fn code(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Token(token) => token.index(),
            Symbol::Rule(rule) => self.token_count + rule.index(),
        }
    }

    pub fn symbol(&self, code: usize) -> Symbol {
        match code.checked_sub(self.token_count) {
            None => Symbol::Token(TokenId::new(code)),
            Some(rule) => Symbol::Rule(RuleId::new(rule)),
        }
    }
}
