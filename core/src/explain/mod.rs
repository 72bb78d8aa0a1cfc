//! Explains conflicts: one report for each cause, with an example and a fix that has been checked.
//!
//! `causes` groups the conflicts, `search` finds examples and `fixes` tries edits. That gives an
//! [`Explanation`], which is only data until `prose` makes a diagnostic of it.

mod causes;
mod derivation;
mod explanation;
mod fixes;
mod prose;
mod search;

pub use derivation::{Derivation, Piece};
pub use explanation::{Decision, Evidence, Explanation, Fix, ItemDerivation, Kind, PrecedenceFix};
pub use fixes::MAX_REBUILD_ITEMS;
pub use prose::{MAX_REPORTS, diagnostic, diagnostics};
pub use search::{MAX_STEPS, MAX_STEPS_PER_CAUSE};

use crate::analysis::Analysis;
use crate::collections::{distinct, order_by_key};
use crate::diagnostic::origins::Origins;
use crate::diagnostic::{Diagnostic, words};
use crate::grammar::{Grammar, ProductionId};
use crate::ll::descent::Descent;
use crate::lr::{Conflict, Table};
use crate::machine::options::Algorithm;
use causes::ItemConflict;
use fixes::Checker;
use search::Searcher;

/// Explains `conflicts`, which are some of those of a table that `algorithm` built. The grammar
/// must have no cycle, and no reachable rule that derives nothing.
pub fn lr(
    table: &Table<'_>,
    conflicts: &[Conflict],
    origins: &Origins,
    algorithm: Algorithm,
) -> Vec<Explanation> {
    let item_conflicts = causes::of_lr(table, conflicts);
    let checker =
        Checker::new(table.grammar(), origins, algorithm, &item_conflicts, fixes::lr_cost(table));
    explain(item_conflicts, checker)
}

/// Explains the conflicts of an LL machine.
pub fn ll(
    grammar: &Grammar,
    descent: &Descent,
    origins: &Origins,
    algorithm: Algorithm,
) -> Vec<Explanation> {
    let item_conflicts = causes::of_ll(grammar, &descent.conflicts);
    let checker =
        Checker::new(grammar, origins, algorithm, &item_conflicts, descent.machine.states.len());
    explain(item_conflicts, checker)
}

/// An error for each cycle of left recursion that LL cannot turn into a loop.
pub(crate) fn left_recursion(
    grammar: &Grammar,
    origins: &Origins,
    algorithm: Algorithm,
    cycles: &[Vec<ProductionId>],
) -> Vec<Diagnostic> {
    let mut checker = Checker::new(grammar, origins, algorithm, &[], 0);
    let error = |cycle: &Vec<ProductionId>| {
        prose::left_recursion(
            words::Words { grammar, origins },
            cycle,
            &checker.left_recursion_fixes(cycle),
        )
    };
    cycles.iter().map(error).collect()
}

fn explain(item_conflicts: Vec<ItemConflict>, mut checker: Checker<'_>) -> Vec<Explanation> {
    let analysis = Analysis::new(checker.grammar);
    let mut searcher = Searcher::new(checker.grammar, &analysis);
    let causes = causes::group(item_conflicts, checker.origins);
    // The budgets may not last, so the causes with the most conflicts go first.
    let order = order_by_key(&causes, |it| std::cmp::Reverse(it.len()));

    let mut explanations = Vec::new();
    for (done, &place) in order.iter().enumerate() {
        let cause = &causes[place];
        let example = searcher.example(cause, causes.len() - done);
        let explanation = Explanation {
            kind: example.conflict.kind,
            algorithm: checker.algorithm,
            token: example.conflict.token,
            evidence: example.evidence,
            fixes: checker.fixes(cause, &example),
            tried_all_fixes: !checker.ran_out,
            derivations: example.derivations,
            conflicts: distinct(
                cause.iter().map(|conflict| (conflict.state, conflict.token)).collect(),
            ),
            productions: deciding_productions(cause),
        };
        explanations.push((place, explanation));
    }
    explanations.sort_by_key(|&(place, _)| place);
    explanations.into_iter().map(|(_, explanation)| explanation).collect()
}

fn deciding_productions(cause: &[ItemConflict]) -> Vec<ProductionId> {
    let mut productions = Vec::new();
    for conflict in cause {
        productions.extend(conflict.first.production);
        if matches!(conflict.kind, Kind::ReduceReduce | Kind::FirstFirst) {
            productions.extend(conflict.second[0].production);
        }
    }
    distinct(productions)
}
