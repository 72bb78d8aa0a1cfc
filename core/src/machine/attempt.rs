//! Runs one algorithm on a grammar. Proposed fixes are checked with the same code.

use super::from_lr;
use crate::grammar::{Grammar, ProductionId};
use crate::ll::descent::{self, Descent};
use crate::lr::{Conflict, Table, TooLarge};
use crate::machine::lookahead::{MAX_STEPS, undecided_within};
use crate::machine::options::Algorithm;

#[derive(Debug)]
pub enum Attempt<'g> {
    Lr(LrAttempt<'g>),
    /// Its conflicts are those that the algorithm's lookahead leaves.
    Ll(Descent),
    TooLarge(TooLarge),
    LeftRecursive(Vec<Vec<ProductionId>>),
}

#[derive(Debug)]
pub struct LrAttempt<'g> {
    pub table: Table<'g>,
    /// The table's conflicts that lookahead, `#[prefer]` and `#[fork]` leave, in order.
    pub conflicts: Vec<Conflict>,
}

impl<'g> Attempt<'g> {
    /// The grammar must have no cycle, and no reachable rule that derives nothing.
    pub fn new(grammar: &'g Grammar, algorithm: Algorithm) -> Self {
        Self::within(grammar, algorithm, &mut { MAX_STEPS })
    }

    /// The same, with `steps` to spend on showing that further tokens resolve a conflict.
    pub(crate) fn within(grammar: &'g Grammar, algorithm: Algorithm, steps: &mut usize) -> Self {
        if let Algorithm::Ll(k) = algorithm {
            return Self::ll(grammar, k, steps);
        }
        table(grammar, algorithm).map_or_else(Self::TooLarge, |it| Self::lr(it, algorithm, steps))
    }

    fn lr(mut table: Table<'g>, algorithm: Algorithm, steps: &mut usize) -> Self {
        let (grammar, k) = (table.grammar(), algorithm.lookahead());
        let mut conflicts = table.conflicts().to_vec();
        if k > 1 && !conflicts.is_empty() {
            let machine = from_lr::convert(&table, &[]);
            let open = undecided_within(grammar, &machine, k, steps);
            conflicts.retain(|found| open.binary_search(&(found.state, found.token)).is_ok());
        }
        table.apply_preferences(&mut conflicts);
        let is_forked =
            |it: &Conflict| it.reductions.iter().all(|&id| algorithm.forks(grammar, id));
        (table.forks, conflicts) = conflicts.into_iter().partition(is_forked);
        Self::Lr(LrAttempt { table, conflicts })
    }

    fn ll(grammar: &Grammar, k: usize, steps: &mut usize) -> Self {
        let mut descent = match descent::build(grammar) {
            Ok(descent) => descent,
            Err(recursion) => return Self::LeftRecursive(recursion.cycles),
        };
        if k > 1 && (1..descent::MAX_CONFLICTS).contains(&descent.conflicts.len()) {
            let open = undecided_within(grammar, &descent.machine, k, steps);
            descent
                .conflicts
                .retain(|found| open.binary_search(&(found.state, found.token)).is_ok());
        }
        Self::Ll(descent)
    }
}

/// IELR merges states as if a conflict always went to the shift or the earliest production. Where
/// something else decides, the states must keep all their moves apart.
fn table(grammar: &Grammar, algorithm: Algorithm) -> Result<Table<'_>, TooLarge> {
    if let Algorithm::LrK(_) = algorithm {
        return Table::with_all_moves(grammar);
    }
    let needs_all_moves = |table: &Table| {
        let is_decided_otherwise = |conflict: &Conflict| {
            table.preferred_in(conflict).is_some()
                || conflict.reductions.iter().any(|&id| algorithm.forks(grammar, id))
        };
        matches!(algorithm, Algorithm::Ielr | Algorithm::Glr)
            && table.conflicts().iter().any(is_decided_otherwise)
    };
    // A `#[fork]` nearly always has its conflict, so trying this table first saves building the other.
    if algorithm == Algorithm::Ielr
        && algorithm.has_forks(grammar)
        && let Some(table) = Table::with_all_moves(grammar).ok().filter(needs_all_moves)
    {
        return Ok(table);
    }
    let table = Table::new(grammar, algorithm.construction())?;
    if needs_all_moves(&table) { Table::with_all_moves(grammar) } else { Ok(table) }
}
