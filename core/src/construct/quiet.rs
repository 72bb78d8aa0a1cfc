//! Construction for callers that try many grammars, and have no use for explanations.

use super::attempt::Attempt;
use super::to_machine;
use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::options::Algorithm;

/// The grammar must have no cycle, and no reachable rule that derives nothing.
pub fn machine_without_conflicts(grammar: &Grammar, algorithm: Algorithm) -> Option<Machine> {
    match Attempt::new(grammar, algorithm) {
        Attempt::Lr(lr) if lr.conflicts.is_empty() => Some(to_machine::convert(&lr.table, &[])),
        Attempt::Ll(descent) if descent.conflicts.is_empty() => Some(descent.machine),
        _ => None,
    }
}
