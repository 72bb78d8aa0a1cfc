//! Construction for callers that try many grammars, and have no use for explanations.

use super::attempt::Attempt;
use super::inline::inline_calls;
use super::{checks, from_lr};
use crate::analysis::Analysis;
use crate::diagnostic::origins::Origins;
use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::machine::options::Algorithm;

/// The grammar must have no cycle, and no reachable rule that derives nothing.
pub fn machine_without_conflicts(grammar: &Grammar, algorithm: Algorithm) -> Option<Machine> {
    match Attempt::new(grammar, algorithm) {
        Attempt::Lr(lr) if lr.conflicts.is_empty() => Some(from_lr::convert(&lr.table, &[])),
        Attempt::Ll(descent) if descent.conflicts.is_empty() => {
            Some(inline_calls(grammar, &descent.machine))
        }
        _ => None,
    }
}

/// The shift/reduce and reduce/reduce conflicts, if there is an automaton. Under LL all count as
/// the first kind.
pub fn count_conflicts(
    grammar: &Grammar,
    origins: &Origins,
    algorithm: Algorithm,
) -> Option<(usize, usize)> {
    let is_sound = checks::faults(grammar, &Analysis::new(grammar), origins).is_empty();
    match is_sound.then(|| Attempt::new(grammar, algorithm))? {
        Attempt::Lr(lr) => Some(counts(&lr.conflicts)),
        Attempt::Ll(descent) => Some((descent.conflicts.len(), 0)),
        _ => None,
    }
}

/// Shift/reduce and reduce/reduce conflicts, as Bison counts them.
pub fn counts(conflicts: &[crate::lr::Conflict]) -> (usize, usize) {
    let shift_reduce = conflicts.iter().filter(|conflict| conflict.shift).count();
    (shift_reduce, conflicts.iter().map(|conflict| conflict.reductions.len() - 1).sum())
}
