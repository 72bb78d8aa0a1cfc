//! The subset construction.

use super::nfa::{Nfa, NfaState};
use super::{DEAD, Definition, Dfa, FEWER_LITERALS_HELP, Matcher};
use crate::collections::Interner;
use crate::diagnostic::Diagnostic;

/// The most states before minimisation. Five hundred keywords take about 3,000.
pub const MAX_STATES: usize = 30_000;
/// The most NFA nodes and table cells visited while building the states.
pub const MAX_STEPS: usize = 30_000_000;

const NONE: usize = usize::MAX;

struct Builder<'a> {
    definition: &'a Definition,
    nfa: &'a Nfa,
    /// The sorted reading and accepting nodes of each state.
    states: Interner,
    /// For each node, the closure that last reached it.
    visits: Vec<usize>,
    closures: usize,
    steps: usize,
}

/// Classes that lead from one state to the same nodes: `node`, and those of the parent group.
struct Group {
    parent: usize,
    node: usize,
    /// The last node that took classes out of this group, and the group that they went to.
    split: (usize, usize),
    target: usize,
}

pub fn determinise(
    definition: &Definition,
    nfa: &Nfa,
    classes_of_sets: &[Vec<usize>],
    class_count: usize,
) -> Result<Dfa, Box<Diagnostic>> {
    let visits = vec![0; nfa.nodes.len()];
    let mut states = Interner::default();
    // The dead state has no nodes.
    states.intern(&[]);
    let mut builder = Builder { definition, nfa, states, visits, closures: 0, steps: 0 };

    let mut entries = vec![Vec::new(); definition.modes.len().max(1)];
    for (pattern, entry) in definition.patterns.iter().zip(&nfa.entries) {
        for &mode in &pattern.modes {
            entries[mode].extend(*entry);
        }
    }
    let starts = entries.into_iter().map(|nodes| builder.state_of(nodes)).collect();

    let mut dfa = Dfa { class_count, transitions: Vec::new(), candidates: Vec::new(), starts };
    while dfa.state_count() < builder.states.len() {
        let nodes = builder.states.key(dfa.state_count()).to_vec();
        let candidates = builder.candidates(&nodes);
        let nodes = builder.survivors(nodes, &candidates);
        builder.add_row(&nodes, classes_of_sets, &mut dfa);
        dfa.candidates.push(candidates);
        if builder.is_exhausted() || class_count > usize::from(u16::MAX) {
            return Err(builder.too_large().into());
        }
    }
    Ok(dfa)
}

impl Builder<'_> {
    fn is_exhausted(&self) -> bool {
        self.states.len() > MAX_STATES || self.steps > MAX_STEPS
    }

    fn state_of(&mut self, mut pending: Vec<usize>) -> usize {
        self.closures += 1;
        let mut nodes = Vec::new();
        while let Some(node) = pending.pop() {
            // A visit, with its share of sorting and hashing, costs several table cells.
            self.steps += 8;
            if self.visits[node] != self.closures {
                self.visits[node] = self.closures;
                match &self.nfa.nodes[node] {
                    NfaState::Fork(next) => pending.extend_from_slice(next),
                    NfaState::Read { .. } | NfaState::Accept => nodes.push(node),
                }
            }
        }
        nodes.sort_unstable();
        self.states.intern(&nodes)
    }

    fn candidates(&self, nodes: &[usize]) -> Vec<usize> {
        let mut candidates = Vec::new();
        for &node in nodes {
            if matches!(self.nfa.nodes[node], NfaState::Accept) {
                candidates.push(self.nfa.owners[node]);
            }
        }
        candidates.sort_by_key(|&pattern| self.definition.patterns[pattern].rank());
        candidates
    }

    /// An opener stands for a whole delimited match, which the automaton does not see. Regexes of
    /// no higher priority stop there, or a line comment `#...` would outrun the opener `#=`.
    fn survivors(&self, mut nodes: Vec<usize>, candidates: &[usize]) -> Vec<usize> {
        let patterns = &self.definition.patterns;
        if let Some(best) = candidates.iter().map(|&it| &patterns[it]).find(|it| !it.is_refusable())
            && matches!(best.matcher, Matcher::Delimited { .. })
        {
            nodes.retain(|&node| {
                let rival = &patterns[self.nfa.owners[node]];
                !rival.is_regex() || rival.priority > best.priority
            });
        }
        nodes
    }

    /// Most classes of a state go the same way, so a target is found once for each group of them.
    fn add_row(&mut self, nodes: &[usize], classes_of_sets: &[Vec<usize>], dfa: &mut Dfa) {
        let mut groups = vec![Group { parent: NONE, node: NONE, split: (NONE, 0), target: DEAD }];
        let mut group_of = vec![0; dfa.class_count];
        for &node in nodes {
            let NfaState::Read { set, next } = self.nfa.nodes[node] else { continue };
            self.steps += classes_of_sets[set].len();
            for &class in &classes_of_sets[set] {
                let parent = group_of[class];
                if groups[parent].split.0 != node {
                    groups[parent].split = (node, groups.len());
                    groups.push(Group { parent, node: next, split: (NONE, 0), target: NONE });
                }
                group_of[class] = groups[parent].split.1;
            }
            if self.is_exhausted() {
                return;
            }
        }
        self.steps += dfa.class_count;
        for group in group_of {
            if groups[group].target == NONE && !self.is_exhausted() {
                let (mut next, mut ancestor) = (Vec::new(), group);
                while ancestor != 0 {
                    next.push(groups[ancestor].node);
                    ancestor = groups[ancestor].parent;
                }
                groups[group].target = self.state_of(next);
            }
            dfa.transitions.push(groups[group].target as u16);
        }
    }

    /// Blames the pattern whose own nodes occur in the most, and the largest, combinations, if
    /// it outweighs all the others.
    fn too_large(&self) -> Diagnostic {
        let owners = &self.nfa.owners;
        let mut seen = Interner::default();
        let mut weights = vec![0; self.definition.patterns.len()];
        for state in 0..self.states.len() {
            let nodes = self.states.key(state);
            for part in nodes.chunk_by(|&left, &right| owners[left] == owners[right]) {
                if seen.insert(part) {
                    weights[owners[part[0]]] += part.len();
                }
            }
        }
        let guilty = (0..weights.len()).max_by_key(|&pattern| weights[pattern]).unwrap_or(0);
        let pattern = &self.definition.patterns[guilty];
        let note = if self.states.len() > MAX_STATES {
            format!("the automaton would have more than {MAX_STATES} states")
        } else {
            format!("building the automaton would take more than {MAX_STEPS} steps")
        };
        if 2 * weights[guilty] <= weights.iter().sum() {
            let message =
                format!("the {} patterns of the lexer are too large in total", weights.len());
            return Diagnostic::error(self.definition.site, message)
                .note(note)
                .help(FEWER_LITERALS_HELP);
        }
        Diagnostic::error(pattern.site, format!("{} makes the lexer too large", pattern.name))
            .note(note)
            .help("match a simpler pattern, with no large counts, and check the rest in its action")
    }
}
