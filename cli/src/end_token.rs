//! Conflicts over a token that Bison takes for the end of input.
//!
//! In the model it is a token of its own, so Bison's table is the model's with two columns as one.

use crate::examine::{self, Conflict, ConflictKind, Examination};
use crate::read::{Findings, Format, Model};
use crate::text;
use sentential_core::diagnostic::Diagnostic;
use sentential_core::grammar::{Resolution, StateId, Symbol, TokenId};
use sentential_core::lr::{Action, Table};
use sentential_core::machine::options::{Algorithm, ExpectedConflicts, Options};

/// [`examine::examine`] with the file's own options, and with those conflicts too.
pub fn examine<'m>(model: &'m Model, findings: &mut Findings) -> Examination<'m> {
    let joined = joined_conflicts(model);
    if joined.is_empty() {
        return examine::examine(model, &model.options, findings);
    }
    let (shift_reduce, reduce_reduce) =
        examine::examine_leniently(model, &mut Findings::default()).counts();
    let declared = model.options.conflicts;
    let own = declared.map(|it| ExpectedConflicts { shift_reduce, reduce_reduce, ..it });
    let mut examination =
        examine::examine(model, &Options { conflicts: own, ..model.options.clone() }, findings);
    examination.conflicts.retain(|old| {
        !joined
            .iter()
            .any(|new| new.state == old.state && [TokenId::END, new.token].contains(&old.token))
    });
    let errors = Vec::from_iter(joined.iter().map(|conflict| error(model, conflict)));
    examination.conflicts.extend(joined);
    examination.conflicts.sort_by_key(|conflict| (conflict.state, conflict.token));
    let counts = examination.counts();
    if declared.map(|it| (it.shift_reduce, it.reduce_reduce)) != Some(counts) {
        let help = format!(
            "take the token out of the rules, or accept all of the grammar's conflicts with `{}`",
            model.origins.notation.expected_conflicts(counts)
        );
        // The errors that have explanations stay last.
        let place = findings.diagnostics.len().saturating_sub(examination.reported);
        findings.diagnostics.splice(place..place, errors.into_iter().map(|it| it.help(&help)));
        examination.parser = None;
    }
    examination
}

fn joined_conflicts(model: &Model) -> Vec<Conflict> {
    let (Format::Bison(details), grammar) = (&model.format, &model.grammar) else {
        return Vec::new();
    };
    let is_used = |&token: &TokenId| {
        grammar
            .productions()
            .any(|id| grammar.production(id).symbols.contains(&Symbol::Token(token)))
    };
    let end = grammar.tokens().filter(|token| details.tokens[token.index()].is_end).find(is_used);
    let has_conflicts = !matches!(model.options.algorithm, Algorithm::Ll(_) | Algorithm::Glr);
    let found = end.filter(|_| has_conflicts).and_then(|end| {
        let table = examine::table(model).ok()?;
        Some(table.states().filter_map(|state| join(&table, state, end)).collect())
    });
    found.unwrap_or_default()
}

/// The conflict in a state that has moves both on `end` and at the end of input.
fn join(table: &Table, state: StateId, end: TokenId) -> Option<Conflict> {
    table.action(state, end).and(table.action(state, TokenId::END))?;
    let (mut shifts, mut productions) = (false, Vec::new());
    for action in table.actions(state, end).chain(table.actions(state, TokenId::END)) {
        match action {
            Action::Reduce(production) => productions.push(production),
            _ => shifts = true,
        }
    }
    productions.sort();
    productions.dedup();
    productions.retain(|&production| {
        let resolution = table.grammar().resolve(production, end).filter(|_| shifts);
        shifts &= matches!(resolution, None | Some(Resolution::Shift));
        matches!(resolution, None | Some(Resolution::Reduce))
    });
    let kind = if shifts { ConflictKind::ShiftReduce } else { ConflictKind::ReduceReduce };
    let conflict = Conflict { state, token: end, kind, productions };
    (usize::from(shifts) + conflict.productions.len() > 1).then_some(conflict)
}

fn error(model: &Model, conflict: &Conflict) -> Diagnostic {
    let kind = if conflict.kind == ConflictKind::ShiftReduce { "shift" } else { "reduce" };
    let (token, first) = (model.grammar.name(conflict.token), conflict.productions[0]);
    let message = format!("{kind}/reduce conflict on `{token}`, which is the end of input");
    let production = text::production(&model.grammar, first);
    Diagnostic::error(model.origins.productions[first.index()].site, message)
        .note(format!("there, `{production}` could end, or another alternative could apply"))
}
