//! The LR(0) states, each with a record of how lookaheads flow through it.
//!
//! A state has one set of lookaheads for each *slot*: first its kernel items, then its gotos. All
//! the items that the closure adds for a rule share the slot of that rule's goto.

use super::filters::{Filters, NOTHING};
use super::flow::{Flow, Goto};
use super::limit::{Budget, cost_of_sets};
use super::numbering::{COMPLETE, Items};
use crate::analysis::Analysis;
use crate::collections::Interner;
use crate::grammar::{Columns, Grammar, ProductionId, TokenId, TokenSet};

#[derive(Clone, Debug)]
pub(crate) struct Cores {
    pub items: Items,
    /// The start states come first.
    pub states: Vec<Core>,
}

#[derive(Clone, Debug)]
pub(crate) struct Core {
    /// Sorted.
    pub kernel: Vec<usize>,
    /// The shifts and then the gotos, sorted by symbol.
    pub transitions: Vec<Transition>,
    /// For each transition and each kernel item of its target, the slot that the item comes from.
    pub sources: Vec<usize>,
    pub gotos: Vec<Goto>,
    /// Sorted by production, each with its slot.
    pub reductions: Vec<(ProductionId, usize)>,
    /// Those of the reductions that a filter applies to, each with the lookaheads that it bars.
    pub barred: Vec<(ProductionId, TokenSet)>,
    pub shifted: TokenSet,
    pub accepts: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    pub symbol: usize,
    pub target: usize,
    /// Where its part of `sources` begins.
    pub sources: usize,
}

impl Core {
    pub fn slot_count(&self) -> usize {
        self.kernel.len() + self.gotos.len()
    }

    pub fn item_count(&self) -> usize {
        self.sources.len() + self.reductions.len() + usize::from(self.accepts)
    }

    /// What a copy of it counts as against the limit on items.
    pub fn cost(&self, token_count: usize) -> usize {
        self.item_count().max(cost_of_sets(self.slot_count() + 1, token_count))
    }

    pub fn shift_count(&self) -> usize {
        self.transitions.len() - self.gotos.len()
    }

    /// The lookaheads of `slot`, given those of the kernel.
    pub fn lookaheads(&self, slot: usize, kernel: &[TokenSet]) -> TokenSet {
        let Some(goto) = slot.checked_sub(self.kernel.len()) else { return kernel[slot].clone() };
        self.gotos[goto].lookaheads(|item| &kernel[item])
    }

    /// The tokens that call for one of the `reductions`, given the lookaheads of all slots.
    pub fn reducing(
        &self,
        (production, slot): (ProductionId, usize),
        slots: &[TokenSet],
    ) -> TokenSet {
        let mut tokens = slots[slot].clone();
        for (_, barred) in self.barred.iter().filter(|it| it.0 == production) {
            tokens.subtract(barred);
        }
        tokens
    }
}

impl Cores {
    /// `None` past the size limit.
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Option<Self> {
        let items = Items::new(grammar, analysis);
        let (mut states, mut budget) = (Vec::new(), Budget::new());
        let flow = Flow::new(grammar, analysis, &items)?;
        let mut builder = Builder::new(grammar, analysis, &items);
        while states.len() < builder.kernels.len() {
            let core = builder.core(builder.kernels.key(states.len()).to_vec(), Some(&flow));
            budget.spend(core.cost(items.token_count))?;
            states.push(core);
        }
        Some(Self { items, states })
    }
}

/// The states in which filters would not be exact. It gives up, with those that it has found, past the size limit.
#[cfg(feature = "generator")]
pub(crate) fn mixed_filters(
    grammar: &Grammar,
    analysis: &Analysis,
    dead_items: super::DeadItems,
) -> Vec<super::Mixed> {
    let items = Items::new(grammar, analysis);
    let mut builder = Builder::new(grammar, analysis, &items);
    let (mut found, mut budget, mut next) = (Vec::new(), Budget::new(), 0);
    while next < builder.kernels.len() {
        let core = builder.core(builder.kernels.key(next).to_vec(), None);
        if let Some(tokens) = builder.filters.as_mut().and_then(|it| it.mixed_tokens(dead_items)) {
            found.push(super::Mixed {
                kernel: core.kernel.iter().map(|&item| items.dotted[item]).collect(),
                tokens,
            });
        }
        if budget.spend(core.cost(items.token_count)).is_none() {
            break;
        }
        next += 1;
    }
    found
}

struct Builder<'a> {
    items: &'a Items,
    columns: &'a Columns,
    filters: Option<Filters<'a>>,
    kernels: Interner,
    /// Most kernels have one item, and are found here without hashing.
    single_item_states: Vec<Option<usize>>,
    /// For each symbol, the current state's items with the dot moved over it.
    advanced: Vec<Vec<usize>>,
    /// For each item of the current state, its slot.
    slots: Vec<usize>,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, analysis: &'a Analysis, items: &'a Items) -> Self {
        let mut kernels = Interner::default();
        for &start in &items.starts {
            kernels.intern(&[start]);
        }
        Self {
            items,
            columns: grammar.columns(),
            filters: Filters::new(grammar, analysis, items),
            kernels,
            single_item_states: vec![None; items.next.len()],
            advanced: vec![Vec::new(); items.token_count + items.initial.len()],
            slots: vec![0; items.next.len()],
        }
    }

    /// Without a `flow`, the core has no gotos.
    fn core(&mut self, kernel: Vec<usize>, flow: Option<&Flow<'_>>) -> Core {
        let token_count = self.items.token_count;
        let (mut shifted, mut rules, complete) = self.close(&kernel);
        rules.sort_unstable();
        self.assign_slots(&kernel, &rules);
        let gotos = flow.map_or_else(Vec::new, |flow| {
            flow.gotos(kernel.len(), &rules, &self.advanced[token_count..], &self.slots)
        });

        // The input ends without a shift, so no state follows `S' → S • $`.
        let accepts = shifted.contains(TokenId::END);
        shifted.remove(TokenId::END);
        self.advanced[TokenId::END.index()].clear();
        let (mut transitions, mut sources) = (Vec::new(), Vec::new());
        for token in shifted.iter() {
            transitions.push(self.transition(token.index(), &mut sources));
        }
        for &rule in &rules {
            transitions.push(self.transition(token_count + rule, &mut sources));
        }

        let reduction =
            |&item: &usize| Some((self.items.dotted[item].production?, self.slots[item]));
        let mut reductions: Vec<_> = complete.iter().filter_map(reduction).collect();
        reductions.sort();
        let barred = self.barred_lookaheads(&complete);
        Core { kernel, transitions, sources, gotos, reductions, barred, shifted, accepts }
    }

    fn barred_lookaheads(&mut self, complete: &[usize]) -> Vec<(ProductionId, TokenSet)> {
        let Some(filters) = &mut self.filters else { return Vec::new() };
        let barred = complete.iter().filter_map(|&item| {
            let barred = Some(filters.barred(item)).filter(|&it| it != NOTHING)?;
            Some((self.items.dotted[item].production?, filters.set(barred).clone()))
        });
        barred.collect()
    }

    /// Fills `advanced`; returns the tokens and the rules after a dot, and the complete items.
    fn close(&mut self, kernel: &[usize]) -> (TokenSet, Vec<usize>, Vec<usize>) {
        let (next, advanced) = (self.items.next.as_slice(), self.advanced.as_mut_slice());
        let token_count = self.items.token_count;
        let (mut shifted, mut rules, mut complete) = (TokenSet::new(token_count), vec![], vec![]);
        let (mut batch, mut index, mut rules_done) = (kernel, 0, 0);
        self.filters.iter_mut().for_each(|filters| filters.enter(kernel));
        while index < batch.len() || rules_done < rules.len() {
            if index == batch.len() {
                let rule: usize = rules[rules_done];
                (batch, index, rules_done) = (&self.items.initial[rule], 0, rules_done + 1);
                continue;
            }
            let (item, symbol) = (batch[index], next[batch[index]]);
            index += 1;
            if symbol == COMPLETE {
                complete.push(item);
                continue;
            }
            let (filters, barred) = match &mut self.filters {
                Some(filters) => {
                    let barred = filters.barred(item);
                    (Some(&*filters), barred)
                }
                None => (None, NOTHING),
            };
            if symbol >= token_count {
                if matches!(filters, Some(filters) if filters.bars_rule(barred, symbol - token_count))
                {
                    continue;
                }
                if advanced[symbol].is_empty() {
                    rules.push(symbol - token_count);
                }
                advanced[symbol].push(item + 1);
                continue;
            }
            // This loop is hot and runs unoptimised, so it goes over the columns without an iterator.
            let token = TokenId::new(symbol);
            let (columns, mut gap) = if self.columns.is_plain() {
                ([token; 3], 2)
            } else {
                (self.columns.by_gap(token), 0)
            };
            while gap < 3 {
                let column = columns[gap];
                gap += 1;
                let is_repeated = gap < 3
                    && (column.index() == columns[gap].index()
                        || column.index() == columns[2].index());
                if !is_repeated && !matches!(filters, Some(filters) if filters.bars(barred, column))
                {
                    shifted.insert(column);
                    advanced[column.index()].push(item + 1);
                }
            }
        }
        (shifted, rules, complete)
    }

    fn assign_slots(&mut self, kernel: &[usize], rules: &[usize]) {
        let slots = self.slots.as_mut_slice();
        for (slot, &item) in kernel.iter().enumerate() {
            slots[item] = slot;
        }
        for (goto, &rule) in rules.iter().enumerate() {
            let (initial, mut index) = (self.items.initial[rule].as_slice(), 0);
            while index < initial.len() {
                slots[initial[index]] = kernel.len() + goto;
                index += 1;
            }
        }
    }

    fn transition(&mut self, symbol: usize, sources: &mut Vec<usize>) -> Transition {
        let (advanced, first_source) = (&mut self.advanced[symbol], sources.len());
        let target = match advanced.as_mut_slice() {
            &mut [item] => {
                sources.push(self.slots[item - 1]);
                *self.single_item_states[item].get_or_insert_with(|| self.kernels.intern(&[item]))
            }
            kernel => {
                kernel.sort_unstable();
                for &item in &*kernel {
                    sources.push(self.slots[item - 1]);
                }
                self.kernels.intern(kernel)
            }
        };
        advanced.clear();
        Transition { symbol, target, sources: first_source }
    }
}
