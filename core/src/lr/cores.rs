//! The LR(0) states, each with a record of how lookaheads flow through it.
//!
//! A state has one set of lookaheads for each *slot*: first its kernel items, then its gotos. All
//! the items that the closure adds for a rule share the slot of that rule's goto.

use super::limit::{Budget, cost_of_sets};
use super::numbering::{COMPLETE, Items};
use crate::analysis::{Analysis, graph::propagate};
use crate::collections::Interner;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId, TokenSet};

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

/// What can follow a rule that begins in a state.
#[derive(Clone, Debug)]
pub(crate) struct Goto {
    pub rule: RuleId,
    /// The tokens that follow it however the state was reached.
    pub always: TokenSet,
    /// The kernel items whose lookaheads follow it too.
    pub inherits: Vec<usize>,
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
        let mut set = self.gotos[goto].always.clone();
        for &item in &self.gotos[goto].inherits {
            set.union_with(&kernel[item]);
        }
        set
    }
}

impl Cores {
    /// `None` past the size limit.
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Option<Self> {
        let items = Items::new(grammar, analysis);
        let (mut states, mut budget) = (Vec::new(), Budget::new());
        let mut builder = Builder::new(&items, Rests::new(analysis, &items, &mut Budget::new())?);
        while states.len() < builder.kernels.len() {
            let core = builder.core(builder.kernels.key(states.len()).to_vec());
            budget.spend(core.cost(items.token_count))?;
            states.push(core);
        }
        Some(Self { items, states })
    }
}

/// FIRST of the symbols from an item's dot on, and whether they are nullable.
struct Rests<'a> {
    analysis: &'a Analysis,
    /// By item, if a nullable rule comes next. Any other set is that of the next symbol.
    unions: Vec<Option<(TokenSet, bool)>>,
}

impl<'a> Rests<'a> {
    fn new(analysis: &'a Analysis, items: &Items, budget: &mut Budget) -> Option<Self> {
        let mut rests = Self { analysis, unions: vec![None; items.next.len()] };
        for item in (0..items.next.len()).rev().filter(|&item| items.next[item] != COMPLETE) {
            if let Symbol::Rule(rule) = items.symbol(items.next[item])
                && analysis.nullable(rule)
            {
                budget.spend(cost_of_sets(1, items.token_count))?;
                let mut set = analysis.first(rule).clone();
                let is_nullable = rests.add(items, item + 1, &mut set);
                rests.unions[item] = Some((set, is_nullable));
            }
        }
        Some(rests)
    }

    /// Adds the item's tokens to `set`, and tells whether its rest is nullable.
    fn add(&self, items: &Items, item: usize, set: &mut TokenSet) -> bool {
        match &self.unions[item] {
            Some((union, is_nullable)) => {
                set.union_with(union);
                *is_nullable
            }
            None if items.next[item] == COMPLETE => true,
            None => self.analysis.add_first(&[items.symbol(items.next[item])], set),
        }
    }
}

struct Builder<'a> {
    items: &'a Items,
    rests: Rests<'a>,
    kernels: Interner,
    /// Most kernels have one item, and are found here without hashing.
    single_item_states: Vec<Option<usize>>,
    /// For each symbol, the current state's items with the dot moved over it.
    advanced: Vec<Vec<usize>>,
    /// For each item of the current state, its slot.
    slots: Vec<usize>,
}

impl<'a> Builder<'a> {
    fn new(items: &'a Items, rests: Rests<'a>) -> Self {
        let mut kernels = Interner::default();
        for &start in &items.starts {
            kernels.intern(&[start]);
        }
        Self {
            items,
            rests,
            kernels,
            single_item_states: vec![None; items.next.len()],
            advanced: vec![Vec::new(); items.token_count + items.initial.len()],
            slots: vec![0; items.next.len()],
        }
    }

    fn core(&mut self, kernel: Vec<usize>) -> Core {
        let token_count = self.items.token_count;
        let (mut shifted, mut rules, complete) = self.close(&kernel);
        rules.sort_unstable();
        self.assign_slots(&kernel, &rules);
        let gotos = self.gotos(kernel.len(), &rules);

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
        Core { kernel, transitions, sources, gotos, reductions, shifted, accepts }
    }

    /// Fills `advanced`; returns the tokens and the rules after a dot, and the complete items.
    fn close(&mut self, kernel: &[usize]) -> (TokenSet, Vec<usize>, Vec<usize>) {
        let (next, advanced) = (self.items.next.as_slice(), self.advanced.as_mut_slice());
        let token_count = self.items.token_count;
        let (mut shifted, mut rules, mut complete) = (TokenSet::new(token_count), vec![], vec![]);
        let (mut batch, mut index, mut rules_done) = (kernel, 0, 0);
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
            if symbol < token_count {
                shifted.insert(TokenId::new(symbol));
            } else if advanced[symbol].is_empty() {
                rules.push(symbol - token_count);
            }
            advanced[symbol].push(item + 1);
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

    fn gotos(&self, kernel_len: usize, rules: &[usize]) -> Vec<Goto> {
        if rules.is_empty() {
            return Vec::new();
        }
        let mut always = vec![TokenSet::new(self.items.token_count); rules.len()];
        // The gotos whose rule can end with each goto's, and for each slot the reverse.
        let mut ends = vec![Vec::new(); rules.len()];
        let mut heirs = vec![Vec::new(); kernel_len + rules.len()];
        for (goto, &rule) in rules.iter().enumerate() {
            for &item in &self.advanced[self.items.token_count + rule] {
                if self.rests.add(self.items, item, &mut always[goto]) {
                    let slot = self.slots[item - 1];
                    heirs[slot].push(goto);
                    ends[goto].extend(slot.checked_sub(kernel_len));
                }
            }
        }
        propagate(&ends, &mut always);

        let new = |(&rule, always)| Goto { rule: RuleId::new(rule), always, inherits: Vec::new() };
        let mut gotos: Vec<Goto> = rules.iter().zip(always).map(new).collect();
        for item in 0..kernel_len {
            let mut pending = std::mem::take(&mut heirs[item]);
            while let Some(goto) = pending.pop() {
                if gotos[goto].inherits.last() != Some(&item) {
                    gotos[goto].inherits.push(item);
                    pending.extend_from_slice(&heirs[kernel_len + goto]);
                }
            }
        }
        gotos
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
