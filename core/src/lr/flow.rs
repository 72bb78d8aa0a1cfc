//! How lookaheads flow through one LR(0) state, from its kernel items to the rules that begin in it.

use super::limit::{Budget, cost_of_sets};
use super::numbering::{COMPLETE, Items};
use crate::analysis::Analysis;
use crate::analysis::graph::{NarrowEdge, propagate_narrowly};
use crate::grammar::{Grammar, RuleId, Symbol, TokenSet};

/// What can follow a rule that begins in a state.
#[derive(Clone, Debug)]
pub(crate) struct Goto {
    pub rule: RuleId,
    /// The tokens that follow it however the state was reached.
    pub always: TokenSet,
    /// The kernel items whose lookaheads follow it too.
    pub inherits: Vec<usize>,
    /// Further kernel items, each with those of its lookaheads that the filters on the way let pass.
    pub inherits_some: Vec<(usize, TokenSet)>,
}

impl Goto {
    /// All that follows the rule, given the lookaheads of each kernel item.
    pub fn lookaheads<'a>(&self, kernel: impl Fn(usize) -> &'a TokenSet) -> TokenSet {
        let mut set = self.always.clone();
        for &item in &self.inherits {
            set.union_with(kernel(item));
        }
        for (item, passed) in &self.inherits_some {
            let mut some = kernel(*item).clone();
            some.intersect_with(passed);
            set.union_with(&some);
        }
        set
    }
}

/// The symbols from an item's dot on.
struct Rest {
    first: TokenSet,
    is_nullable: bool,
    /// If they are nullable and have filters, the lookaheads that those let pass.
    passed: Option<TokenSet>,
}

pub(super) struct Flow<'a> {
    analysis: &'a Analysis,
    items: &'a Items,
    /// By item, if a nullable rule or a filter comes next. Any other rest goes by its next symbol.
    rests: Vec<Option<Rest>>,
}

impl<'a> Flow<'a> {
    /// `None` past the size limit.
    pub fn new(grammar: &Grammar, analysis: &'a Analysis, items: &'a Items) -> Option<Self> {
        let mut budget = Budget::new();
        let mut flow = Self { analysis, items, rests: items.next.iter().map(|_| None).collect() };
        for item in (0..items.next.len()).rev() {
            let place = items.dotted[item];
            let barred =
                place.production.map_or(&[][..], |id| grammar.production(id).barred(place.dot));
            let next = (items.next[item] != COMPLETE).then(|| items.symbol(items.next[item]));
            let reads_on = matches!(next, Some(Symbol::Rule(rule)) if analysis.nullable(rule));
            if !reads_on && barred.is_empty() {
                continue;
            }
            budget.spend(cost_of_sets(1, items.token_count))?;
            let mut first = grammar.token_set();
            let mut is_nullable = analysis.add_first(next.as_slice(), &mut first);
            let mut passed = None;
            if reads_on {
                is_nullable = flow.add_first(item + 1, &mut first);
                passed = flow.passed(item + 1).cloned();
            }
            first.remove_all(barred);
            if is_nullable && !barred.is_empty() {
                passed.get_or_insert_with(|| TokenSet::full(items.token_count)).remove_all(barred);
            }
            flow.rests[item] = Some(Rest { first, is_nullable, passed });
        }
        Some(flow)
    }

    /// Adds the tokens that the item's rest can begin with to `set`, and tells whether it is nullable.
    fn add_first(&self, item: usize, set: &mut TokenSet) -> bool {
        match &self.rests[item] {
            Some(rest) => {
                set.union_with(&rest.first);
                rest.is_nullable
            }
            None if self.items.next[item] == COMPLETE => true,
            None => self.analysis.add_first(&[self.items.symbol(self.items.next[item])], set),
        }
    }

    #[inline(always)]
    fn passed(&self, item: usize) -> Option<&TokenSet> {
        match &self.rests[item] {
            Some(rest) => rest.passed.as_ref(),
            None => None,
        }
    }

    /// The gotos on `rules`. `advanced` has, by rule, the state's items with the dot moved over it, and
    /// `slots` the slot of each item.
    pub fn gotos(
        &self,
        kernel_len: usize,
        rules: &[usize],
        advanced: &[Vec<usize>],
        slots: &[usize],
    ) -> Vec<Goto> {
        if rules.is_empty() {
            return Vec::new();
        }
        // These go by slot. An edge leads from a goto to a slot whose item can end with that rule.
        let mut always = vec![TokenSet::new(self.items.token_count); kernel_len + rules.len()];
        let (mut ends, mut narrow) = (vec![Vec::new(); always.len()], Vec::new());
        for (from, &rule) in (kernel_len..).zip(rules) {
            for &item in &advanced[rule] {
                if self.add_first(item, &mut always[from]) {
                    let to = slots[item - 1];
                    match self.passed(item) {
                        Some(passed) => {
                            narrow.push(NarrowEdge { from, to, passed: passed.clone() })
                        }
                        None => ends[from].push(to),
                    }
                }
            }
        }
        // A filter is of no account where what it bars follows anyway, as an `else` does.
        narrow.retain(|edge| {
            let mut reached = edge.passed.clone();
            reached.union_with(&always[edge.from]);
            let is_wide = reached.len() == self.items.token_count;
            ends[edge.from].extend(is_wide.then_some(edge.to));
            !is_wide
        });
        propagate_narrowly(&ends, &narrow, &mut always);
        let new = |(&rule, always)| Goto {
            rule: RuleId::new(rule),
            always,
            inherits: Vec::new(),
            inherits_some: Vec::new(),
        };
        let mut gotos = Vec::from_iter(rules.iter().zip(always.drain(kernel_len..)).map(new));
        add_heirs(&mut gotos, &ends);
        if !narrow.is_empty() {
            self.add_heirs_of_some(&mut gotos, &ends, &narrow);
        }
        gotos
    }

    /// Fills in [`Goto::inherits_some`], by sending all tokens from each kernel item.
    fn add_heirs_of_some(&self, gotos: &mut [Goto], ends: &[Vec<usize>], narrow: &[NarrowEdge]) {
        let (kernel_len, token_count) = (ends.len() - gotos.len(), self.items.token_count);
        for item in 0..kernel_len {
            let mut passed = vec![TokenSet::new(token_count); ends.len()];
            passed[item] = TokenSet::full(token_count);
            propagate_narrowly(ends, narrow, &mut passed);
            for (goto, passed) in gotos.iter_mut().zip(passed.drain(kernel_len..)) {
                if !passed.is_empty() && !goto.inherits.contains(&item) {
                    goto.inherits_some.push((item, passed));
                }
            }
        }
    }
}

/// Fills in [`Goto::inherits`], by following the edges of `ends` backwards from each kernel item.
fn add_heirs(gotos: &mut [Goto], ends: &[Vec<usize>]) {
    let kernel_len = ends.len() - gotos.len();
    let mut heirs = vec![Vec::new(); ends.len()];
    for (goto, slots) in ends[kernel_len..].iter().enumerate() {
        for &slot in slots {
            heirs[slot].push(goto);
        }
    }
    for item in 0..kernel_len {
        let mut pending = std::mem::take(&mut heirs[item]);
        while let Some(goto) = pending.pop() {
            if gotos[goto].inherits.last() != Some(&item) {
                gotos[goto].inherits.push(item);
                pending.extend_from_slice(&heirs[kernel_len + goto]);
            }
        }
    }
}
