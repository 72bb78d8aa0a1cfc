//! Rebuilds the automaton with as many copies of each core as its annotations call for.

use super::annotation::{Annotation, Distinguish};
use crate::grammar::{Grammar, TokenSet};
use crate::lr::automaton::{Automaton, State};
use crate::lr::cores::{Cores, Transition};
use crate::lr::limit::Budget;
use std::collections::VecDeque;

/// `None` past the size limit. Some copies may end up unreachable.
pub(super) fn split(
    grammar: &Grammar,
    cores: &Cores,
    annotations: &[Vec<Annotation>],
    distinguish: Distinguish,
) -> Option<Automaton> {
    let filters = cores.states.iter().zip(annotations);
    let filters = filters.map(|(core, found)| filter(grammar, core.kernel.len(), found));
    let mut splitter = Splitter {
        cores,
        annotations,
        distinguish,
        filters: filters.collect(),
        copies: (0..cores.states.len()).map(|core| vec![core]).collect(),
        automaton: Automaton::unsplit(cores),
        kernels: Vec::new(),
        queued: vec![true; cores.states.len()],
        queue: (0..cores.states.len()).collect(),
        budget: Budget::new(),
    };
    // Cores are numbered breadth first, so each has been given lookaheads before its turn comes.
    splitter.kernels.resize(cores.states.len(), None);
    splitter.kernels[..grammar.starts().len()].fill(Some(vec![grammar.token_set()]));
    while let Some(state) = splitter.queue.pop_front() {
        splitter.queued[state] = false;
        splitter.visit(state)?;
    }
    Some(splitter.automaton)
}

/// For each kernel item, the lookaheads that some annotation depends on.
fn filter(grammar: &Grammar, kernel_len: usize, annotations: &[Annotation]) -> Vec<TokenSet> {
    let mut filter = vec![grammar.token_set(); kernel_len];
    for annotation in annotations {
        for reduction in &annotation.choice.reductions {
            for &item in reduction.depends_on.iter().flatten() {
                filter[item].union_with(&annotation.tokens);
            }
        }
    }
    filter
}

struct Splitter<'a> {
    cores: &'a Cores,
    annotations: &'a [Vec<Annotation>],
    distinguish: Distinguish,
    filters: Vec<Vec<TokenSet>>,
    /// The states made from each core.
    copies: Vec<Vec<usize>>,
    automaton: Automaton,
    /// The filtered lookaheads of each state's kernel, once a transition has brought some.
    kernels: Vec<Option<Vec<TokenSet>>>,
    queued: Vec<bool>,
    queue: VecDeque<usize>,
    budget: Budget,
}

impl Splitter<'_> {
    /// Passes the lookaheads of `state` on, and points each transition at a copy that suits them.
    fn visit(&mut self, state: usize) -> Option<()> {
        let index = self.automaton.states[state].core;
        let core = &self.cores.states[index];
        // Without annotations a core's filter is empty, and so are its lookaheads.
        let kernel = self.kernels[state].clone().unwrap_or_else(|| self.filters[index].clone());
        for (position, transition) in core.transitions.iter().enumerate() {
            if self.annotations[transition.target].is_empty() {
                continue;
            }
            let mut incoming = self.filters[transition.target].clone();
            for (set, &slot) in incoming.iter_mut().zip(&core.sources[transition.sources..]) {
                if !set.is_empty() {
                    set.intersect_with(&core.lookaheads(slot, &kernel));
                }
            }
            let target = self.place(transition, incoming)?;
            self.automaton.states[state].targets[position] = target;
        }
        Some(())
    }

    /// Merges `incoming` into the first copy of the target that agrees with it, or makes a copy.
    fn place(&mut self, transition: &Transition, incoming: Vec<TokenSet>) -> Option<usize> {
        let core = transition.target;
        self.budget.spend(self.copies[core].len())?;
        let agrees = |&copy: &usize| {
            self.kernels[copy].as_ref().is_none_or(|kernel| self.agree(core, kernel, &incoming))
        };
        let copy = match self.copies[core].iter().copied().find(agrees) {
            Some(copy) => copy,
            None => self.copy(core)?,
        };
        let mut grew = self.kernels[copy].is_none();
        match &mut self.kernels[copy] {
            None => self.kernels[copy] = Some(incoming),
            Some(kernel) => {
                for (set, added) in kernel.iter_mut().zip(&incoming) {
                    grew |= set.union_with(added);
                }
            }
        }
        if grew && !std::mem::replace(&mut self.queued[copy], true) {
            self.queue.push_back(copy);
        }
        Some(copy)
    }

    fn copy(&mut self, core: usize) -> Option<usize> {
        self.budget.spend(self.cores.states[core].cost(self.cores.items.token_count))?;
        let targets = self.automaton.states[core].targets.clone();
        self.automaton.states.push(State { core, targets });
        self.copies[core].push(self.kernels.len());
        self.kernels.push(None);
        self.queued.push(false);
        Some(self.kernels.len() - 1)
    }

    fn agree(&self, core: usize, ours: &[TokenSet], theirs: &[TokenSet]) -> bool {
        ours == theirs
            || self.annotations[core].iter().all(|Annotation { choice, tokens }| {
                tokens.iter().all(|token| {
                    let ours = choice.outcome_for(token, ours, self.distinguish);
                    let theirs = choice.outcome_for(token, theirs, self.distinguish);
                    ours == theirs || ours.is_void() || theirs.is_void()
                })
            })
    }
}
