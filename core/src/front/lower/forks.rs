//! Carries `#[fork]` from arms to their productions, and to those of their lists and tails.

use super::Lowering;
use super::variant::Variant;
use crate::diagnostic::origins::ForkOrigin;
use crate::front::spec::Arm;
use crate::grammar::{Grammar, RuleId, Symbol};

impl Lowering<'_> {
    /// Notes the arm's `#[fork]` and `#[weight]` among the origins, and gives the fork's index.
    pub(super) fn declare_fork(&mut self, arm: &Arm) -> Option<usize> {
        self.out.origins.weights.extend(arm.weight_site);
        let (site, allows_unused) = arm.fork?;
        let entry = self.forks.entry(site);
        let (index, origins) = (entry.index(), &mut self.out.origins.forks);
        entry.or_default();
        if index == origins.len() {
            origins.push(ForkOrigin { site, allows_unused, productions: Vec::new() });
        }
        Some(index)
    }

    pub(super) fn lend_fork(&mut self, fork: Option<usize>, symbols: &[Symbol]) {
        if let Some(fork) = fork {
            self.forks[fork].extend(auxiliaries(&self.out.grammar, symbols));
        }
    }

    /// Marks the productions, now that lists and tails have theirs.
    pub(super) fn spread_forks(&mut self) {
        let grammar = &mut self.out.grammar;
        for (rules, origin) in self.forks.values_mut().zip(&mut self.out.origins.forks) {
            let mut next = 0;
            while let Some(&rule) = rules.get_index(next) {
                rules.extend(self.tails.get(&rule).into_iter().flat_map(|tail| tail.rules()));
                for &id in grammar.alternatives(rule) {
                    rules.extend(auxiliaries(grammar, &grammar.production(id).symbols));
                    origin.productions.push(id);
                }
                next += 1;
            }
            origin.productions.iter().for_each(|&id| grammar.set_forks(id, true));
        }
    }

    /// The ways of something optional. Among readings the earlier production wins, and that must be
    /// the one that reads on.
    pub(super) fn either(&self, without: Vec<Variant>, with: Vec<Variant>) -> Vec<Variant> {
        let (mut first, second) = if self.has_forks { (with, without) } else { (without, with) };
        first.extend(second);
        first
    }
}

fn auxiliaries(grammar: &Grammar, symbols: &[Symbol]) -> impl Iterator<Item = RuleId> {
    symbols.iter().filter_map(|symbol| match *symbol {
        Symbol::Rule(rule) if grammar.is_auxiliary(rule) => Some(rule),
        _ => None,
    })
}
