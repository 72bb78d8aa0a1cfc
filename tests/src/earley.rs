//! Earley's recogniser, as an oracle. It shares nothing with the algorithms under test but the
//! grammar type, and it ignores precedence.

use sentential_core::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use std::collections::{BTreeMap, BTreeSet};

/// Where an input stops being the beginning of a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// The index of the first token that no sentence has there, or the input's length.
    pub position: usize,
    /// Exactly the tokens that could stand there, `TokenId::END` among them.
    pub expected: BTreeSet<TokenId>,
}

pub struct Earley<'g> {
    grammar: &'g Grammar,
    nullable: BTreeSet<RuleId>,
    /// By rule: the productions that derive some sentence.
    usable: Vec<Vec<ProductionId>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    production: ProductionId,
    dot: usize,
    origin: usize,
}

#[derive(Default)]
struct Column {
    items: BTreeSet<Item>,
    /// The items by the symbol after their dot.
    waiting: BTreeMap<Symbol, Vec<Item>>,
    complete: BTreeMap<RuleId, Vec<Item>>,
}

impl<'g> Earley<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let productive = rules_deriving(grammar, true);
        let usable = grammar.rules().map(|rule| {
            let alternatives = grammar.alternatives(rule).iter().copied();
            alternatives.filter(|&id| made_of(grammar, id, &productive, true)).collect()
        });
        Self { grammar, nullable: rules_deriving(grammar, false), usable: usable.collect() }
    }

    pub fn accepts(&self, start: RuleId, tokens: &[TokenId]) -> bool {
        self.check(start, tokens).is_ok()
    }

    pub fn check(&self, start: RuleId, tokens: &[TokenId]) -> Result<(), Failure> {
        let chart = self.chart(start, tokens);
        let (position, last) = (chart.len() - 1, &chart[chart.len() - 1]);
        let can_end = last.complete.get(&start).into_iter().flatten().any(|item| item.origin == 0);
        if position == tokens.len() && can_end {
            return Ok(());
        }
        let next = last.waiting.keys().filter_map(|symbol| match symbol {
            Symbol::Token(token) => Some(*token),
            Symbol::Rule(_) => None,
        });
        Err(Failure { position, expected: next.chain(can_end.then_some(TokenId::END)).collect() })
    }

    /// The number of parse trees: 0, 1, or 2 for any more than one.
    pub fn count_parses(&self, start: RuleId, tokens: &[TokenId]) -> usize {
        let chart = self.chart(start, tokens);
        let mut counts = BTreeMap::new();
        for end in 0..chart.len() {
            // Empty rules and cycles make a column depend on itself, so go round until it settles.
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for &item in &chart[end].items {
                    let count = self.derivations(&chart, &counts, end, item).min(2);
                    changed |= counts.insert((end, item), count) != Some(count);
                }
            }
        }
        let whole = chart.get(tokens.len()).and_then(|column| column.complete.get(&start));
        let whole = whole.into_iter().flatten().filter(|item| item.origin == 0);
        whole.map(|&item| counts[&(tokens.len(), item)]).sum::<usize>().min(2)
    }

    fn derivations(
        &self,
        chart: &[Column],
        counts: &BTreeMap<(usize, Item), usize>,
        end: usize,
        item: Item,
    ) -> usize {
        let Some(dot) = item.dot.checked_sub(1) else { return 1 };
        let known = |end: usize, item: Item| counts.get(&(end, item)).copied().unwrap_or(0);
        let before = Item { dot, ..item };
        match self.grammar.production(item.production).symbols[dot] {
            Symbol::Token(_) => known(end - 1, before),
            Symbol::Rule(rule) => {
                let children = chart[end].complete.get(&rule).into_iter().flatten();
                children.map(|&child| known(child.origin, before) * known(end, child)).sum()
            }
        }
    }

    /// A column for each viable prefix of `tokens`.
    fn chart(&self, start: RuleId, tokens: &[TokenId]) -> Vec<Column> {
        let mut chart = vec![self.column(&[], self.predictions(start, 0).collect())];
        for &token in tokens {
            let Some(readers) = chart[chart.len() - 1].waiting.get(&token.into()) else { break };
            chart.push(self.column(&chart, readers.iter().map(advance).collect()));
        }
        chart
    }

    fn column(&self, earlier: &[Column], mut pending: Vec<Item>) -> Column {
        let mut column = Column::default();
        while let Some(item) = pending.pop() {
            if !column.items.insert(item) {
                continue;
            }
            let production = self.grammar.production(item.production);
            let Some(&next) = production.symbols.get(item.dot) else {
                column.complete.entry(production.rule).or_default().push(item);
                let origin = earlier.get(item.origin);
                let parents = origin.and_then(|origin| origin.waiting.get(&production.rule.into()));
                pending.extend(parents.into_iter().flatten().map(advance));
                continue;
            };
            let waiting = column.waiting.entry(next).or_default();
            waiting.push(item);
            if let Symbol::Rule(rule) = next {
                if waiting.len() == 1 {
                    pending.extend(self.predictions(rule, earlier.len()));
                }
                // Aycock and Horspool's way with empty rules.
                pending.extend(self.nullable.contains(&rule).then(|| advance(&item)));
            }
        }
        column
    }

    fn predictions(&self, rule: RuleId, origin: usize) -> impl Iterator<Item = Item> {
        self.usable[rule.index()].iter().map(move |&production| Item { production, dot: 0, origin })
    }
}

fn advance(item: &Item) -> Item {
    Item { dot: item.dot + 1, ..*item }
}

/// The rules that derive some sentence, or without `tokens` the empty one.
fn rules_deriving(grammar: &Grammar, tokens: bool) -> BTreeSet<RuleId> {
    let mut rules = BTreeSet::new();
    loop {
        let known = rules.len();
        for id in grammar.productions().rev() {
            if made_of(grammar, id, &rules, tokens) {
                rules.insert(grammar.production(id).rule);
            }
        }
        if rules.len() == known {
            return rules;
        }
    }
}

fn made_of(grammar: &Grammar, id: ProductionId, rules: &BTreeSet<RuleId>, tokens: bool) -> bool {
    grammar.production(id).symbols.iter().all(|symbol| match symbol {
        Symbol::Token(_) => tokens,
        Symbol::Rule(rule) => rules.contains(rule),
    })
}
