//! The grammar, indexed for walking from a rule out to the places where it is used.

use crate::analysis::Analysis;
use crate::explain::causes::Item;
use crate::grammar::{Grammar, RuleId, Symbol, TokenId, TokenSet};
use crate::lr::numbering::{COMPLETE, Items};
use std::cell::OnceCell;

pub(super) struct Map<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub items: Items,
    pub is_restricted: bool,
    /// For each item, the symbols from its dot on that are not nullable.
    pub rest_length: Vec<usize>,
    /// For each symbol, the items of reachable rules that have it after the dot.
    uses: Vec<Vec<usize>>,
    /// For each production, its item with the dot at the start.
    first_items: Vec<usize>,
    /// For each symbol, its FIRST set and whether it is nullable.
    pub firsts: Vec<(TokenSet, bool)>,
    /// For each symbol, whether each rule can begin right after it.
    successors: Vec<OnceCell<Vec<bool>>>,
}

impl<'a> Map<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        let items = Items::new(grammar, analysis);
        let symbol_count = items.token_count + items.initial.len();
        let firsts = (0..symbol_count).map(|symbol| {
            let mut first = grammar.token_set();
            let nullable = analysis.add_first(&[items.symbol(symbol)], &mut first);
            (first, nullable)
        });
        let firsts: Vec<(TokenSet, bool)> = firsts.collect();

        let mut uses = vec![Vec::new(); symbol_count];
        let mut first_items = vec![0; grammar.productions().len()];
        for (item, (place, &next)) in items.dotted.iter().zip(&items.next).enumerate() {
            if next != COMPLETE && analysis.reachable(place.rule) {
                uses[next].push(item);
            }
            if let Some(production) = place.production {
                first_items[production.index()] = item - place.dot;
            }
        }
        let mut rest_length = vec![0; items.next.len()];
        for item in (0..items.next.len()).rev().filter(|&item| items.next[item] != COMPLETE) {
            rest_length[item] = rest_length[item + 1] + usize::from(!firsts[items.next[item]].1);
        }
        let successors = vec![OnceCell::new(); symbol_count];
        let is_restricted = grammar.has_filters();
        Self {
            grammar,
            analysis,
            items,
            is_restricted,
            rest_length,
            uses,
            first_items,
            firsts,
            successors,
        }
    }

    pub fn item(&self, way: Item) -> usize {
        let start = || self.grammar.starts().iter().position(|&rule| rule == way.rule);
        way.position
            + match way.production {
                Some(production) => self.first_items[production.index()],
                None => self.items.starts[start().unwrap_or_default()],
            }
    }

    pub fn dot(&self, item: usize) -> usize {
        self.items.dotted[item].dot
    }

    /// The rule that `item` builds; `None` for `S' → S $`.
    pub fn rule(&self, item: usize) -> Option<RuleId> {
        let place = &self.items.dotted[item];
        place.production.and(Some(place.rule))
    }

    /// The symbols from the dot of `item` on.
    pub fn rest(&self, item: usize) -> &[usize] {
        let (next, mut end) = (self.items.next.as_slice(), item);
        while next[end] != COMPLETE {
            end += 1;
        }
        &next[item..end]
    }

    /// Whether a restriction keeps `column` from coming at the dot of `item`.
    pub fn bars(&self, item: usize, column: TokenId) -> bool {
        let place = self.items.dotted[item];
        place
            .production
            .is_some_and(|id| self.grammar.production(id).barred(place.dot).contains(&column))
    }

    /// Whether `column` can come next at `item`, and after each symbol from there on if that is empty.
    pub fn passes(&self, item: usize, column: TokenId) -> bool {
        self.rest_length[item] == 0
            && !(item..=item + self.rest(item).len()).any(|it| self.bars(it, column))
    }

    /// A bit for the production of `item` if that has restrictions. Productions may share one.
    pub fn restriction_bit(&self, item: usize) -> usize {
        let restricted = self.items.dotted[item].production;
        let restricted = restricted.filter(|&id| !self.grammar.production(id).filters.is_empty());
        restricted.map_or(0, |id| 1 << (id.index() % 32))
    }

    pub fn uses(&self, symbol: Symbol) -> &[usize] {
        &self.uses[self.items.code(symbol)]
    }

    /// The items that have the rule of `item` after their dot.
    pub fn parents(&self, item: usize) -> &[usize] {
        self.rule(item).map_or(&[], |rule| self.uses(rule.into()))
    }

    /// Whether both items have been walked back to the start of the same rule.
    pub fn meet(&self, items: [usize; 2]) -> bool {
        let [ours, theirs] = items.map(|item| self.items.dotted[item]);
        (ours.dot, theirs.dot, ours.rule) == (0, 0, theirs.rule)
            && ours.production.is_some() == theirs.production.is_some()
    }

    /// Moves both dots left over equal symbols until one is at its start, and counts the symbols.
    /// `None` if the two items cannot have the same symbols before them.
    pub fn walk_back(&self, [mut ours, mut theirs]: [usize; 2]) -> Option<([usize; 2], usize)> {
        let (next, places) = (self.items.next.as_slice(), self.items.dotted.as_slice());
        let mut steps = 0;
        while places[ours].dot > 0 && places[theirs].dot > 0 {
            if next[ours - 1] != next[theirs - 1] {
                return None;
            }
            (ours, theirs, steps) = (ours - 1, theirs - 1, steps + 1);
        }
        let (inner, outer) = if places[ours].dot == 0 { (ours, theirs) } else { (theirs, ours) };
        let fits =
            places[outer].dot == 0 || self.successors(next[outer - 1])[self.rule(inner)?.index()];
        fits.then_some(([ours, theirs], steps))
    }

    fn successors(&self, symbol: usize) -> &[bool] {
        self.successors[symbol].get_or_init(|| {
            let mut found = vec![false; self.items.initial.len()];
            let mut pending: Vec<usize> = self.uses[symbol].iter().map(|item| item + 1).collect();
            while let Some(item) = pending.pop() {
                let rule = self.items.next[item].wrapping_sub(self.items.token_count);
                if found.get(rule) == Some(&false) {
                    found[rule] = true;
                    pending.extend_from_slice(&self.items.initial[rule]);
                }
            }
            found
        })
    }
}
