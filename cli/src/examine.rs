//! Builds the parser as the macro would, and keeps what the commands show of that.

use crate::failure::Failure;
use crate::progress;
use crate::read::{Findings, Model};
use sentential_core::compile::{Built, Parser, build};
use sentential_core::diagnostic::notation::Notation;
use sentential_core::diagnostic::{Diagnostic, Severity};
use sentential_core::explain::Explanation;
use sentential_core::grammar::{ProductionId, StateId, TokenId};
use sentential_core::ll::descent;
use sentential_core::lr;
use sentential_core::lr::{Classes, Table};
use sentential_core::machine::attempt::Attempt;
use sentential_core::machine::options::{Algorithm, ExpectedConflicts, Options};

/// A state and a token that leave the parser a choice.
pub struct Conflict {
    pub state: StateId,
    pub token: TokenId,
    pub kind: ConflictKind,
    /// Those that could be reduced, or under LL chosen.
    pub productions: Vec<ProductionId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ConflictKind {
    ShiftReduce,
    ReduceReduce,
    Ll,
}

#[derive(Default)]
pub struct Examination<'m> {
    /// `None` if the grammar has errors.
    pub parser: Option<Parser>,
    /// `None` under LL, and if the automaton is too large.
    pub table: Option<Table<'m>>,
    pub states: Option<usize>,
    /// With those that are expected.
    pub conflicts: Vec<Conflict>,
    pub explanations: Vec<Explanation>,
    /// How many of those are errors. Their diagnostics come last.
    pub reported: usize,
}

/// Adds the construction's diagnostics to `findings`.
pub fn examine<'m>(
    model: &'m Model,
    options: &Options,
    findings: &mut Findings,
) -> Examination<'m> {
    let doing = format!("building the {} parser", options.algorithm);
    let mut found = Vec::new();
    let build = || build(&model.grammar, &model.origins, &model.vocabulary, options, &mut found);
    let Built { parser, explanations, attempt } = progress::during(&doing, build);
    let reported = explanations.len();
    let mut result = Examination { parser, explanations, reported, ..Examination::default() };
    match attempt {
        Some(Attempt::Lr(attempt)) => result.set_table(attempt.table, Some(&attempt.conflicts)),
        Some(Attempt::Ll(descent)) => {
            result.states = Some(descent.machine.states.len());
            result.conflicts = descent.conflicts.iter().map(Conflict::of_ll).collect();
        }
        // A cycle or a rule that derives nothing stops the macro, but the table exists.
        None if !matches!(options.algorithm, Algorithm::Ll(_)) => {
            table(model).into_iter().for_each(|table| result.set_table(table, None));
        }
        _ => {}
    }
    let (notation, counts) = (model.origins.notation, result.counts());
    let is_in_full =
        |found: &&mut Diagnostic| found.severity == Severity::Error && found.summary.is_none();
    if notation == Notation::Bison
        && model.options.conflicts.is_none()
        && matches!(counts, (1.., 0))
        && let Some(error) = found.iter_mut().rfind(is_in_full)
    {
        error.helps.push(format!(
            "or accept all of the grammar's conflicts with `{}`\nthis always shifts, which may lose inputs",
            notation.expected_conflicts(counts)
        ));
    }
    findings.diagnostics.extend(found);
    result
}

/// Like [`examine`], but LR conflicts are resolved as yacc resolves them, and are no errors.
pub fn examine_leniently<'m>(model: &'m Model, findings: &mut Findings) -> Examination<'m> {
    if matches!(model.options.algorithm, Algorithm::Ll(_)) {
        return examine(model, &model.options, findings);
    }
    let expecting = |(shift_reduce, reduce_reduce)| {
        let site = model.options.algorithm_site;
        Options {
            conflicts: Some(ExpectedConflicts { site, shift_reduce, reduce_reduce }),
            ..model.options.clone()
        }
    };
    // Expecting too many gets the true count without the cost of explaining them.
    let count =
        examine(model, &expecting((usize::MAX, usize::MAX)), &mut Findings::default()).counts();
    examine(model, &expecting(count), findings)
}

/// The LR table alone. Conflicts and faulty rules do not keep it from being built.
pub fn table(model: &Model) -> Result<Table<'_>, Failure> {
    let construction = model.options.algorithm.construction();
    let build = || Table::new(&model.grammar, construction);
    progress::during(&format!("building the {construction} states"), build)
        .map_err(|error| Failure::fault(error.to_string()))
}

/// Each class by name, and whether the grammar is in it. `None` if the automaton is too large.
pub fn classes(model: &Model) -> Option<[(&'static str, bool); 5]> {
    let of =
        progress::during("finding the grammar's classes", || Classes::of(&model.grammar)).ok()?;
    Some([
        ("LL(1)", of.ll1),
        ("LR(0)", of.lr0),
        ("SLR(1)", of.slr),
        ("LALR(1)", of.lalr),
        ("LR(1)", of.lr1),
    ])
}

impl<'m> Examination<'m> {
    fn set_table(&mut self, table: Table<'m>, conflicts: Option<&[lr::Conflict]>) {
        self.conflicts =
            conflicts.unwrap_or(table.conflicts()).iter().map(Conflict::of_lr).collect();
        self.states = Some(table.states().len());
        self.table = Some(table);
    }

    /// Shift/reduce and reduce/reduce conflicts, as Bison counts them.
    pub fn counts(&self) -> (usize, usize) {
        let lr = || self.conflicts.iter().filter(|conflict| conflict.kind != ConflictKind::Ll);
        let shifts = lr().filter(|conflict| conflict.kind == ConflictKind::ShiftReduce).count();
        (shifts, lr().map(|conflict| conflict.productions.len() - 1).sum())
    }

    /// `no conflicts`, or how many there are of each kind.
    pub fn describe_conflicts(&self) -> String {
        let noun = |count: usize| if count == 1 { "conflict" } else { "conflicts" };
        match (self.counts(), self.conflicts.len()) {
            (_, 0) => "no conflicts".to_owned(),
            ((0, 0), count) => format!("{count} LL {}", noun(count)),
            ((count, 0), _) => format!("{count} shift/reduce {}", noun(count)),
            ((0, count), _) => format!("{count} reduce/reduce {}", noun(count)),
            ((shift, reduce), _) => {
                format!("{shift} shift/reduce and {reduce} reduce/reduce conflicts")
            }
        }
    }
}

impl Conflict {
    fn of_lr(conflict: &lr::Conflict) -> Self {
        let kind =
            if conflict.shift { ConflictKind::ShiftReduce } else { ConflictKind::ReduceReduce };
        Self {
            state: conflict.state,
            token: conflict.token,
            kind,
            productions: conflict.reductions.clone(),
        }
    }

    fn of_ll(conflict: &descent::Conflict) -> Self {
        use descent::Choice::{Finish, Leave, Read};
        let productions = conflict.choices.iter().map(|choice| match *choice {
            Read { production, .. } | Finish { production, .. } | Leave { production, .. } => {
                production
            }
        });
        Self {
            state: conflict.state,
            token: conflict.token,
            kind: ConflictKind::Ll,
            productions: productions.collect(),
        }
    }
}
