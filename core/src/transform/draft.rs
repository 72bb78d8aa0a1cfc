//! A grammar that can be edited, and that counts what is written to it.

use super::{MAX_SYMBOLS, TooLarge};
use crate::grammar::{Grammar, RuleId, Symbol};
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};

/// The right sides of one rule, in order and without repeats.
pub type Bodies = IndexSet<Vec<Symbol>>;

#[derive(Clone)]
struct Rule {
    name: String,
    bodies: Bodies,
    /// New rules are listed after the original that they were made for.
    rank: usize,
    is_dropped: bool,
}

#[derive(Clone)]
pub struct Draft<'g> {
    pub original: &'g Grammar,
    pub starts: Vec<RuleId>,
    rules: Vec<Rule>,
    names: HashSet<String>,
    /// For each stem, how many of its variants have been tried as names.
    variants: HashMap<String, usize>,
    written: usize,
}

impl<'g> Draft<'g> {
    pub fn new(original: &'g Grammar) -> Self {
        let body = |&production| original.production(production).symbols.clone();
        let rule = |rule: RuleId| Rule {
            name: original.name(rule).to_owned(),
            bodies: original.alternatives(rule).iter().map(body).collect(),
            rank: rule.index(),
            is_dropped: false,
        };
        let symbols =
            original.rules().map(Symbol::Rule).chain(original.tokens().map(Symbol::Token));
        Self {
            original,
            starts: original.starts().to_vec(),
            rules: original.rules().map(rule).collect(),
            names: symbols.map(|symbol| original.name(symbol).to_owned()).collect(),
            variants: HashMap::new(),
            written: 0,
        }
    }

    /// The rules that exist now.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId::new)
    }

    pub fn name(&self, rule: RuleId) -> &str {
        &self.rules[rule.index()].name
    }

    pub fn bodies(&self, rule: RuleId) -> &Bodies {
        &self.rules[rule.index()].bodies
    }

    pub fn take(&mut self, rule: RuleId) -> Bodies {
        std::mem::take(&mut self.rules[rule.index()].bodies)
    }

    pub fn retain(&mut self, rule: RuleId, keep: impl FnMut(&Vec<Symbol>) -> bool) {
        self.rules[rule.index()].bodies.retain(keep);
    }

    pub fn add(&mut self, rule: RuleId, body: Vec<Symbol>) -> Result<(), TooLarge> {
        self.charge(rule, body.len() + 1)?;
        self.rules[rule.index()].bodies.insert(body);
        Ok(())
    }

    /// Counts symbols written on behalf of `rule` against the limit.
    pub fn charge(&mut self, rule: RuleId, symbols: usize) -> Result<(), TooLarge> {
        self.written += symbols;
        if self.written > MAX_SYMBOLS {
            return Err(TooLarge { rule: self.name(rule).to_owned() });
        }
        Ok(())
    }

    /// Leaves `rule` out of the result. No other rule may use it.
    pub fn drop_rule(&mut self, rule: RuleId) {
        self.take(rule);
        self.rules[rule.index()].is_dropped = true;
    }

    /// A new rule named after `parent`: `A'`, `A''`, and then by number.
    pub fn add_primed(&mut self, parent: RuleId) -> RuleId {
        let stem = self.name(parent).trim_end_matches('\'').to_owned();
        self.add_rule(Some(parent), &stem)
    }

    /// A new rule called `stem`, or a variant of it if that is taken. It is listed after `parent`,
    /// or else last.
    pub fn add_rule(&mut self, parent: Option<RuleId>, stem: &str) -> RuleId {
        let tried = self.variants.entry(stem.to_owned()).or_default();
        let name = loop {
            let name = match *tried {
                primes @ 0..3 => format!("{stem}{}", "'".repeat(primes)),
                number => format!("{stem}_{number}"),
            };
            *tried += 1;
            if self.names.insert(name.clone()) {
                break name;
            }
        };
        let rank = parent.map_or(usize::MAX, |parent| self.rules[parent.index()].rank);
        self.rules.push(Rule { name, bodies: Bodies::new(), rank, is_dropped: false });
        RuleId::new(self.rules.len() - 1)
    }

    pub fn finish(self) -> Grammar {
        let mut grammar = Grammar::new();
        for token in self.original.tokens().skip(1) {
            grammar.add_token(self.original.name(token));
        }
        let mut order: Vec<RuleId> =
            self.rules().filter(|rule| !self.rules[rule.index()].is_dropped).collect();
        order.sort_by_key(|rule| (!self.starts.contains(rule), self.rules[rule.index()].rank));
        let mut new_ids = vec![RuleId::new(0); self.rules.len()];
        for &rule in &order {
            new_ids[rule.index()] = grammar.add_rule(self.name(rule));
        }
        let renumber = |&symbol: &Symbol| match symbol {
            Symbol::Rule(rule) => Symbol::Rule(new_ids[rule.index()]),
            token => token,
        };
        for &rule in &order {
            for body in self.bodies(rule) {
                grammar.add_production(new_ids[rule.index()], body.iter().map(renumber));
            }
        }
        for start in &self.starts {
            grammar.add_start(new_ids[start.index()]);
        }
        grammar
    }
}

/// The rules among `symbols`.
pub fn rules_in(symbols: &[Symbol]) -> impl Iterator<Item = RuleId> {
    symbols.iter().filter_map(|symbol| match symbol {
        Symbol::Rule(rule) => Some(*rule),
        Symbol::Token(_) => None,
    })
}

/// The rule that `body` begins with.
pub fn leading_rule(body: &[Symbol]) -> Option<RuleId> {
    rules_in(body.get(..1)?).next()
}

/// `roots` and all that `next` leads to from them, nearest first.
pub fn reach<I: IntoIterator<Item = RuleId>>(
    roots: impl IntoIterator<Item = RuleId>,
    mut next: impl FnMut(RuleId) -> I,
) -> IndexSet<RuleId> {
    let mut found: IndexSet<RuleId> = roots.into_iter().collect();
    let mut index = 0;
    while let Some(&rule) = found.get_index(index) {
        found.extend(next(rule));
        index += 1;
    }
    found
}
