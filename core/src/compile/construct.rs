//! From a plain grammar and its options to a machine, or to the reasons why there is none.

use super::conditions;
use crate::analysis::Analysis;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::notation::Notation;
use crate::diagnostic::origins::Origins;
use crate::explain::{self, Explanation};
use crate::grammar::{Grammar, ProductionId, TokenId};
use crate::ll::descent::Descent;
use crate::lr::{Conflict, TooLarge};
use crate::machine::Machine;
use crate::machine::attempt::{Attempt, LrAttempt};
use crate::machine::inline::inline_calls;
use crate::machine::options::{Algorithm, ExpectedConflicts, Options};
use crate::machine::quiet::counts;
use crate::machine::{checks, from_lr, unused};

/// All that building a parser found out.
#[derive(Debug, Default)]
pub struct Outcome {
    /// `None` if there are errors.
    pub machine: Option<Machine>,
    /// The conflicts among the diagnostics, as data.
    pub explanations: Vec<Explanation>,
}

/// Returns `None` exactly when it has added an error to `diagnostics`.
pub fn construct(
    grammar: &Grammar,
    origins: &Origins,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Machine> {
    construct_and_explain(grammar, origins, options, diagnostics).machine
}

/// [`construct`], for a caller that also wants to draw the conflicts.
pub fn construct_and_explain(
    grammar: &Grammar,
    origins: &Origins,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Outcome {
    construct_with_attempt(grammar, origins, options, diagnostics).0
}

/// Also returns what the algorithm built, unless the grammar was too faulty to run it.
pub fn construct_with_attempt<'g>(
    grammar: &'g Grammar,
    origins: &Origins,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Outcome, Option<Attempt<'g>>) {
    let analysis = &Analysis::new(grammar);
    let mut faults = checks::faults(grammar, analysis, origins);
    faults.extend(checks::forks_under_ll(origins, options.algorithm));
    if !faults.is_empty() {
        diagnostics.extend(faults);
        return (Outcome::default(), None);
    }
    let attempt = Attempt::new(grammar, options.algorithm);
    let mut builder =
        Builder { grammar, analysis, origins, options, diagnostics, explanations: Vec::new() };
    let machine = builder.finish(&attempt).and_then(|machine| builder.check_conditions(machine));
    (Outcome { machine, explanations: builder.explanations }, Some(attempt))
}

struct Builder<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    origins: &'a Origins,
    options: &'a Options,
    diagnostics: &'a mut Vec<Diagnostic>,
    explanations: Vec<Explanation>,
}

impl Builder<'_> {
    fn finish(&mut self, attempt: &Attempt<'_>) -> Option<Machine> {
        match attempt {
            Attempt::Lr(attempt) => self.finish_lr(attempt),
            Attempt::Ll(descent) => self.finish_ll(descent),
            Attempt::TooLarge(error) => self.fail(vec![self.too_large(*error)]),
            Attempt::LeftRecursive(cycles) => {
                self.fail(explain::left_recursion(self.grammar, self.origins, self.options, cycles))
            }
        }
    }

    fn check_conditions(&mut self, machine: Machine) -> Option<Machine> {
        let errors = conditions::errors(self.grammar, self.origins, self.options, &machine);
        if errors.is_empty() { Some(machine) } else { self.fail(errors) }
    }

    fn fail(&mut self, errors: Vec<Diagnostic>) -> Option<Machine> {
        self.diagnostics.extend(errors);
        None
    }

    fn fail_with(&mut self, explanations: Vec<Explanation>) -> Option<Machine> {
        let errors = explain::diagnostics(self.grammar, self.origins, &explanations);
        self.explanations = explanations;
        self.fail(errors)
    }

    fn finish_lr(&mut self, attempt: &LrAttempt<'_>) -> Option<Machine> {
        let LrAttempt { table, conflicts } = attempt;
        let found = counts(conflicts);
        let declared = self.options.conflicts.unwrap_or_default();
        if found != (declared.shift_reduce, declared.reduce_reduce) {
            let wrong_count = self
                .options
                .conflicts
                .map(|declared| wrong_count(declared, found, self.origins.notation));
            self.diagnostics.extend(wrong_count);
            if found.0 <= declared.shift_reduce && found.1 <= declared.reduce_reduce {
                return None;
            }
            let explanations = explain::lr(table, conflicts, self.origins, self.options);
            // No fix is found while the declarations make a loop, so that has to go first.
            if explanations.iter().any(|explanation| explanation.fixes.is_empty())
                && let Some(error) = checks::endless(table, conflicts, self.analysis, self.origins)
            {
                return self.fail(vec![error]);
            }
            return self.fail_with(explanations);
        }
        if let Some(error) = checks::endless(table, &[], self.analysis, self.origins) {
            return self.fail(vec![error]);
        }
        let resolved = table.settled().iter().map(|choice| (choice.production, choice.token));
        self.warn_of_unused(resolved.chain(table.preferred.clone()).collect(), &table.forks);
        let mut machine = from_lr::convert(table, conflicts);
        if !table.forks.is_empty() {
            from_lr::order_as_written(&mut machine, self.origins);
        }
        Some(machine)
    }

    fn finish_ll(&mut self, descent: &Descent) -> Option<Machine> {
        if !descent.conflicts.is_empty() {
            return self.fail_with(explain::ll(self.grammar, descent, self.origins, self.options));
        }
        self.warn_of_unused(descent.resolved.clone(), &[]);
        Some(inline_calls(self.grammar, &descent.machine))
    }

    fn warn_of_unused(&mut self, resolved: Vec<(ProductionId, TokenId)>, forked: &[Conflict]) {
        let Self { grammar, analysis, origins, .. } = *self;
        self.diagnostics.extend(unused::warnings(grammar, analysis, origins, resolved));
        self.diagnostics.extend(unused::fork_warnings(grammar, analysis, origins, forked));
    }

    fn too_large(&self, error: TooLarge) -> Diagnostic {
        let diagnostic = Diagnostic::error(self.options.algorithm_site, error.to_string());
        let notation = self.origins.notation;
        diagnostic.help(match self.options.algorithm {
            Algorithm::Lr1 => {
                format!("write `{}`", notation.algorithm(&Algorithm::Ielr.to_string()))
            }
            _ => {
                "take `#[inline]` off large rules, or split the grammar into several parsers"
                    .to_owned()
                    + notation.inline_remark()
            }
        })
    }
}

fn wrong_count(
    declared: ExpectedConflicts,
    found: (usize, usize),
    notation: Notation,
) -> Diagnostic {
    let message = format!(
        "the grammar has {} shift/reduce and {} reduce/reduce conflicts, not {} and {}",
        found.0, found.1, declared.shift_reduce, declared.reduce_reduce
    );
    let verb = if found == (0, 0) { "remove" } else { "to accept them, write" };
    let help = format!("{verb} `{}`", notation.expected_conflicts(found));
    Diagnostic::error(declared.site, message).help(help)
}
