//! Carries each choice between moves back through the automaton, while its outcome is open.

use super::annotation::{AgainstShift, Annotation, Choice, Contribution, Distinguish};
use crate::collections::distinct;
use crate::grammar::{Grammar, TokenSet};
use crate::lr::automaton::Lookaheads;
use crate::lr::cores::{Core, Cores};
use crate::lr::limit::Budget;
use crate::lr::resolve::shifted_or_accepted;
use std::collections::BTreeMap;
use std::collections::VecDeque;

/// What tracing one reduction through one state costs, in the time that an item takes to build.
const STEP_COST: usize = 8;

/// The annotations of each core; `None` past the size limit.
pub(super) fn annotate(
    grammar: &Grammar,
    cores: &Cores,
    lalr: &Lookaheads,
    distinguish: Distinguish,
) -> Option<Vec<Vec<Annotation>>> {
    let mut annotator = Annotator {
        cores,
        lalr,
        distinguish,
        found: vec![BTreeMap::new(); cores.states.len()],
        pending: VecDeque::new(),
        budget: Budget::new(),
    };
    for (state, core) in cores.states.iter().enumerate() {
        for (choice, tokens) in choices(grammar, core, &lalr[state]) {
            annotator.add(state, &choice, tokens)?;
        }
    }
    if !annotator.pending.is_empty() {
        annotator.trace_back()?;
    }
    let annotations = annotator.found.into_iter().map(|found| {
        found.into_iter().map(|(choice, tokens)| Annotation { choice, tokens }).collect()
    });
    Some(annotations.collect())
}

/// The choices made in `core` itself. They depend on its slots, not yet on its kernel alone.
fn choices(grammar: &Grammar, core: &Core, slots: &[TokenSet]) -> BTreeMap<Choice, TokenSet> {
    let mut choices = BTreeMap::new();
    if core.reductions.is_empty() {
        return choices;
    }
    let shifted = shifted_or_accepted(core);
    let lookaheads = Vec::from_iter(core.reductions.iter().map(|&it| core.reducing(it, slots)));
    for token in shifted.overlaps(&lookaheads).iter() {
        let shift = shifted.contains(token);
        let reductions = core.reductions.iter().zip(&lookaheads).filter(|it| it.1.contains(token));
        let reductions = reductions.map(|(&(production, slot), _)| Contribution {
            against_shift: AgainstShift::from(grammar.resolve(production, token).filter(|_| shift)),
            depends_on: Some(vec![slot]),
        });
        let choice = Choice { shift, reductions: reductions.collect() };
        choices.entry(choice).or_insert_with(|| grammar.token_set()).insert(token);
    }
    choices
}

struct Annotator<'a> {
    cores: &'a Cores,
    lalr: &'a Lookaheads,
    distinguish: Distinguish,
    found: Vec<BTreeMap<Choice, TokenSet>>,
    pending: VecDeque<(usize, Annotation)>,
    budget: Budget,
}

impl Annotator<'_> {
    fn trace_back(&mut self) -> Option<()> {
        let mut predecessors = vec![Vec::new(); self.cores.states.len()];
        for (state, core) in self.cores.states.iter().enumerate() {
            for transition in &core.transitions {
                predecessors[transition.target].push((state, transition.sources));
            }
        }
        while let Some((state, annotation)) = self.pending.pop_front() {
            for &(predecessor, sources) in &predecessors[state] {
                let sources = &self.cores.states[predecessor].sources[sources..];
                let mut choice = annotation.choice.clone();
                for reduction in &mut choice.reductions {
                    for item in reduction.depends_on.iter_mut().flatten() {
                        *item = sources[*item];
                    }
                }
                self.add(predecessor, &choice, annotation.tokens.clone())?;
            }
        }
        Some(())
    }

    /// Annotates `state` with a choice that depends on its slots.
    fn add(&mut self, state: usize, choice: &Choice, tokens: TokenSet) -> Option<()> {
        let mut parts = vec![(Choice { shift: choice.shift, reductions: Vec::new() }, tokens)];
        for reduction in &choice.reductions {
            self.budget.spend(STEP_COST * parts.len())?;
            parts = self.extend(state, parts, reduction);
        }
        for (choice, mut tokens) in parts {
            if choice.is_stable(self.distinguish) {
                continue;
            }
            let none = || TokenSet::new(self.cores.items.token_count);
            let known = self.found[state].entry(choice.clone()).or_insert_with(none);
            tokens.subtract(known);
            known.union_with(&tokens);
            if !tokens.is_empty() {
                self.pending.push_back((state, Annotation { choice, tokens }));
            }
        }
        Some(())
    }

    /// Divides each part by whether `reduction` takes its tokens always, sometimes or never.
    fn extend(
        &self,
        state: usize,
        mut parts: Vec<(Choice, TokenSet)>,
        reduction: &Contribution,
    ) -> Vec<(Choice, TokenSet)> {
        let Some(slots) = &reduction.depends_on else {
            for (choice, _) in &mut parts {
                choice.reductions.push(reduction.clone());
            }
            return parts;
        };
        let dependence = self.dependence(state, slots);
        let mut divided = Vec::new();
        for (choice, mut rest) in parts {
            for (set, items) in &dependence {
                if rest.intersects(set) {
                    let (mut choice, mut tokens) = (choice.clone(), rest.clone());
                    let against_shift = reduction.against_shift;
                    choice
                        .reductions
                        .push(Contribution { against_shift, depends_on: items.clone() });
                    tokens.intersect_with(set);
                    rest.subtract(set);
                    divided.push((choice, tokens));
                }
            }
            if !rest.is_empty() {
                divided.push((choice, rest));
            }
        }
        divided
    }

    /// First the tokens that `slots` always have. Then those that they may have, with the kernel items
    /// that decide it. Filters make those differ from token to token.
    fn dependence(&self, state: usize, slots: &[usize]) -> Vec<(TokenSet, Option<Vec<usize>>)> {
        let core = &self.cores.states[state];
        let mut always = TokenSet::new(self.cores.items.token_count);
        let (mut possible, mut items) = (always.clone(), Vec::new());
        let mut filtered = Vec::new();
        for &slot in slots {
            possible.union_with(&self.lalr[state][slot]);
            match slot.checked_sub(core.kernel.len()) {
                None => items.push(slot),
                Some(goto) => {
                    always.union_with(&core.gotos[goto].always);
                    items.extend_from_slice(&core.gotos[goto].inherits);
                    filtered.extend(&core.gotos[goto].inherits_some);
                }
            }
        }
        let mut classes = vec![(possible, items)];
        for (item, passed) in filtered {
            for index in 0..classes.len() {
                let (mut tokens, mut items) = classes[index].clone();
                tokens.intersect_with(passed);
                items.push(*item);
                classes[index].0.subtract(passed);
                classes.push((tokens, items));
            }
            classes.retain(|(tokens, _)| !tokens.is_empty());
        }
        let sometimes = classes.into_iter().map(|(tokens, items)| (tokens, Some(distinct(items))));
        [(always, None)].into_iter().chain(sometimes).collect()
    }
}
