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
pub use explanation::{Evidence, Explanation, Fix, Kind, PrecedenceFix, Reading, Step};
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
use causes::Clash;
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
    let clashes = causes::of_lr(table, conflicts);
    let checker =
        Checker::new(table.grammar(), origins, algorithm, &clashes, fixes::lr_cost(table));
    explain(clashes, checker)
}

/// Explains the conflicts of an LL machine.
pub fn ll(
    grammar: &Grammar,
    descent: &Descent,
    origins: &Origins,
    algorithm: Algorithm,
) -> Vec<Explanation> {
    let clashes = causes::of_ll(grammar, &descent.conflicts);
    let checker = Checker::new(grammar, origins, algorithm, &clashes, descent.machine.states.len());
    explain(clashes, checker)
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

fn explain(clashes: Vec<Clash>, mut checker: Checker<'_>) -> Vec<Explanation> {
    let analysis = Analysis::new(checker.grammar);
    let mut searcher = Searcher::new(checker.grammar, &analysis);
    let causes = causes::group(clashes, checker.origins);
    // The budgets may not last, so the causes with the most conflicts go first.
    let order = order_by_key(&causes, |it| std::cmp::Reverse(it.len()));

    let mut explanations = Vec::new();
    for (done, &place) in order.iter().enumerate() {
        let cause = &causes[place];
        let example = searcher.example(cause, causes.len() - done);
        let explanation = Explanation {
            kind: example.clash.kind,
            algorithm: checker.algorithm,
            token: example.clash.token,
            evidence: example.evidence,
            fixes: checker.fixes(cause, &example),
            tried_all_fixes: !checker.ran_out,
            readings: example.readings,
            conflicts: distinct(cause.iter().map(|clash| (clash.state, clash.token)).collect()),
            productions: deciding_productions(cause),
        };
        explanations.push((place, explanation));
    }
    explanations.sort_by_key(|&(place, _)| place);
    explanations.into_iter().map(|(_, explanation)| explanation).collect()
}

fn deciding_productions(cause: &[Clash]) -> Vec<ProductionId> {
    let mut productions = Vec::new();
    for clash in cause {
        productions.extend(clash.first.production);
        if matches!(clash.kind, Kind::ReduceReduce | Kind::FirstFirst) {
            productions.extend(clash.second[0].production);
        }
    }
    distinct(productions)
}
