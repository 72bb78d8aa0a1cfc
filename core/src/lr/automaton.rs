//! A graph of copies of the LR(0) states, and its lookaheads.

use super::cores::Cores;
use crate::analysis::graph::{NarrowEdge, propagate_narrowly};
use crate::grammar::{Grammar, RuleId, TokenSet};

/// The target of a transition that is never taken.
pub(super) const NOWHERE: usize = usize::MAX;

/// The start states come first.
pub(super) struct Automaton {
    pub states: Vec<State>,
}

pub(super) struct State {
    pub core: usize,
    /// One for each transition of the core.
    pub targets: Vec<usize>,
}

/// For each state, the lookaheads of each slot.
pub(super) type Lookaheads = Vec<Vec<TokenSet>>;

impl Automaton {
    /// One copy of each core.
    pub fn unsplit(cores: &Cores) -> Self {
        let states = cores.states.iter().enumerate().map(|(core, state)| State {
            core,
            targets: state.transitions.iter().map(|transition| transition.target).collect(),
        });
        Self { states: states.collect() }
    }

    /// Whether a start state leads to each state.
    pub fn reachable(&self, cores: &Cores) -> Vec<bool> {
        let mut pending: Vec<usize> = (0..cores.items.starts.len()).collect();
        let mut flags = vec![false; self.states.len()];
        let reached = flags.as_mut_slice();
        reached[..pending.len()].fill(true);
        while let Some(state) = pending.pop() {
            let (targets, mut index) = (self.states[state].targets.as_slice(), 0);
            while index < targets.len() {
                if targets[index] != NOWHERE && !reached[targets[index]] {
                    reached[targets[index]] = true;
                    pending.push(targets[index]);
                }
                index += 1;
            }
        }
        flags
    }

    /// Lookaheads that depend only on an item's rule, as in LR(0) and SLR.
    pub fn lookaheads_by_rule<'a>(
        &self,
        grammar: &Grammar,
        cores: &Cores,
        set: impl Fn(RuleId) -> &'a TokenSet,
    ) -> Lookaheads {
        let of_item = |&item: &usize| match cores.items.dotted[item] {
            place if place.production.is_some() => set(place.rule).clone(),
            _ => grammar.token_set(),
        };
        let states = self.states.iter().map(|state| {
            let core = &cores.states[state.core];
            let gotos = core.gotos.iter().map(|goto| set(goto.rule).clone());
            core.kernel.iter().map(of_item).chain(gotos).collect()
        });
        states.collect()
    }

    /// All the lookaheads that LR(1) has on some path to each state.
    ///
    /// This is DeRemer and Pennello's method, with their *includes* and *lookback* relations cut
    /// into single transitions. Paths then share their steps, and kernel items get lookaheads too.
    pub fn lookaheads(&self, grammar: &Grammar, cores: &Cores) -> Lookaheads {
        let (mut sets, mut bases, mut includes) = (Vec::new(), Vec::new(), Vec::new());
        let mut narrow = Vec::new();
        for state in &self.states {
            let (core, base) = (&cores.states[state.core], sets.len());
            bases.push(base);
            sets.resize(base + core.kernel.len(), grammar.token_set());
            includes.resize(sets.len(), Vec::new());
            for goto in &core.gotos {
                for (item, passed) in &goto.inherits_some {
                    narrow.push(NarrowEdge {
                        from: sets.len(),
                        to: base + item,
                        passed: passed.clone(),
                    });
                }
                sets.push(goto.always.clone());
                includes.push(goto.inherits.iter().map(|item| base + item).collect());
            }
        }
        for (index, reached) in self.reachable(cores).into_iter().enumerate() {
            if reached {
                self.link_successors(cores, index, &bases, &mut includes);
            }
        }
        propagate_narrowly(&includes, &narrow, &mut sets);

        let mut sets = sets.into_iter();
        let slot_counts = self.states.iter().map(|state| cores.states[state.core].slot_count());
        slot_counts.map(|count| sets.by_ref().take(count).collect()).collect()
    }

    fn link_successors(
        &self,
        cores: &Cores,
        state: usize,
        bases: &[usize],
        includes: &mut [Vec<usize>],
    ) {
        let (core, targets) = (self.states[state].core, self.states[state].targets.as_slice());
        let transitions = cores.states[core].transitions.as_slice();
        let sources = cores.states[core].sources.as_slice();
        let (mut index, mut end) = (targets.len(), sources.len());
        while index > 0 {
            index -= 1;
            let start = transitions[index].sources;
            while end > start && targets[index] != NOWHERE {
                end -= 1;
                includes[bases[targets[index]] + end - start].push(bases[state] + sources[end]);
            }
            end = start;
        }
    }
}
