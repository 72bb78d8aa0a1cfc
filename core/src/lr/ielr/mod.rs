//! IELR(1), after Denny and Malloy (2010).
//!
//! Wherever LALR has several moves for a token, before precedence, `annotate` traces back which
//! lookaheads of earlier states each move depends on. `split` then rebuilds the automaton, merging
//! two copies of a core only if no annotation on it gives them different outcomes.

mod annotate;
mod annotation;
mod split;

pub(super) use annotation::Distinguish;

use super::automaton::Automaton;
use super::cores::Cores;
use super::{Table, resolve};
use crate::grammar::Grammar;
use std::sync::Arc;

/// `None` past the size limit.
pub(super) fn table(
    grammar: &Grammar,
    cores: Arc<Cores>,
    distinguish: Distinguish,
) -> Option<Table<'_>> {
    let mut automaton = Automaton::unsplit(&cores);
    let mut lookaheads = automaton.lookaheads(grammar, &cores);
    let annotations = annotate::annotate(grammar, &cores, &lookaheads, distinguish)?;
    if annotations.iter().any(|annotations| !annotations.is_empty()) {
        let split = split::split(grammar, &cores, &annotations, distinguish)?;
        if split.states.len() > automaton.states.len() {
            lookaheads = split.lookaheads(grammar, &cores);
            automaton = split;
        }
    }
    let (table, pruned) = resolve::table(grammar, Arc::clone(&cores), &automaton, lookaheads)?;
    match pruned {
        // A conflict may come only from paths that precedence has cut off, where canonical LR(1)
        // drops it with its state. So gather the lookaheads again, over the paths that are left.
        Some(pruned) if !table.conflicts().is_empty() => {
            let lookaheads = pruned.lookaheads(grammar, &cores);
            Some(resolve::table(grammar, cores, &pruned, lookaheads)?.0)
        }
        _ => Some(table),
    }
}
