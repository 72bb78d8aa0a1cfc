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
    /// The table's conflicts that the algorithm's lookahead leaves, in order.
    pub conflicts: Vec<Conflict>,
}

impl<'g> Attempt<'g> {
    /// The grammar must have no cycle, and no reachable rule that derives nothing.
    pub fn new(grammar: &'g Grammar, algorithm: Algorithm) -> Self {
        Self::within(grammar, algorithm, &mut { MAX_STEPS })
    }

    /// The same, with `steps` to spend on showing that further tokens resolve a conflict.
    pub(crate) fn within(grammar: &'g Grammar, algorithm: Algorithm, steps: &mut usize) -> Self {
        let table = match algorithm {
            Algorithm::Ll(k) => return Self::ll(grammar, k, steps),
            Algorithm::LrK(_) => Table::for_more_lookahead(grammar),
            _ => Table::new(grammar, algorithm.construction()),
        };
        table.map_or_else(Self::TooLarge, |table| Self::lr(table, algorithm.lookahead(), steps))
    }

    fn lr(table: Table<'g>, k: usize, steps: &mut usize) -> Self {
        let mut conflicts = table.conflicts().to_vec();
        if k > 1 && !conflicts.is_empty() {
            let machine = from_lr::convert(&table, &[]);
            let open = undecided_within(table.grammar(), &machine, k, steps);
            conflicts.retain(|found| open.binary_search(&(found.state, found.token)).is_ok());
        }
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
