//! Explains conflicts: one report for each cause, with an example and ways out of it.
//!
//! `causes` groups the conflicts, `search` finds examples and `fixes` tries edits. That gives an
//! [`Explanation`], which is only data until `prose` makes a diagnostic of it. `forks` takes the
//! same steps, without fixes, for the conflicts that are left to parse time.

mod bars;
mod causes;
mod derivation;
mod explanation;
mod fix;
mod fixes;
mod forks;
mod prose;
mod search;

pub use derivation::{Derivation, Piece};
pub use explanation::{Decision, Evidence, Explanation, ItemDerivation, Kind};
pub use fix::{Edit, Fix, Line, Loss, Mark, Place, Restriction};
pub use forks::{Ambiguity, Fork, TieRule, Winner, forks};
pub use prose::{ForkText, MAX_FULL_REPORTS, MAX_REPORTS, diagnostic, diagnostics, fork_texts};

use crate::analysis::Analysis;
use crate::diagnostic::origins::Origins;
use crate::diagnostic::{Diagnostic, words};
use crate::grammar::{Grammar, ProductionId};
use crate::ll::descent::Descent;
use crate::lr::{Conflict, Table};
use crate::machine::options::Options;
use fixes::{Build, Checker};
use search::Searcher;

/// Explains `conflicts`, which are some of those of a table built with `options`. The grammar must
/// have no cycle, and no reachable rule that derives nothing.
pub fn lr(
    table: &Table<'_>,
    conflicts: &[Conflict],
    origins: &Origins,
    options: &Options,
) -> Vec<Explanation> {
    let analysis = Analysis::new(table.grammar());
    let build = Build::of_lr(table, &analysis, conflicts, options.algorithm);
    explain(Checker::new(table.grammar(), &analysis, origins, options, &build))
}

/// Explains the conflicts of an LL machine.
pub fn ll(
    grammar: &Grammar,
    descent: &Descent,
    origins: &Origins,
    options: &Options,
) -> Vec<Explanation> {
    let (analysis, build) = (Analysis::new(grammar), Build::of_ll(grammar, descent));
    explain(Checker::new(grammar, &analysis, origins, options, &build))
}

/// An error for each cycle of left recursion that LL cannot turn into a loop.
pub(crate) fn left_recursion(
    grammar: &Grammar,
    origins: &Origins,
    options: &Options,
    cycles: &[Vec<ProductionId>],
) -> Vec<Diagnostic> {
    let analysis = Analysis::new(grammar);
    let build = Build::in_place_of_ll(grammar, &analysis);
    let mut checker =
        build.as_ref().map(|build| Checker::new(grammar, &analysis, origins, options, build));
    let error = |cycle: &Vec<ProductionId>| {
        let fixes = checker.as_mut().map(|checker| checker.left_recursion_fixes(cycle));
        prose::left_recursion(words::Words { grammar, origins }, cycle, &fixes.unwrap_or_default())
    };
    cycles.iter().map(error).collect()
}

fn explain(mut checker: Checker<'_>) -> Vec<Explanation> {
    let mut searcher = Searcher::new(checker.grammar, checker.analysis);
    let causes = causes::group(checker.before.conflicts.clone(), checker.origins);
    causes::largest_first(&causes, |cause, causes_left| {
        let example = searcher.example(cause, causes_left);
        Explanation {
            fixes: checker.fixes(cause, &example, causes_left),
            tried_all_fixes: !checker.ran_out,
            ..Explanation::without_fixes(cause, example, checker.options.algorithm)
        }
    })
}
