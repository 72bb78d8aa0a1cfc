//! The one object that `check --format json` prints. It always has the same keys.

use crate::examine::{self, Conflict, ConflictKind, Examination};
use crate::failure::Failure;
use crate::forks::Forks;
use crate::read::{Findings, Model};
use crate::source::Source;
use crate::{render, text};
use annotate_snippets::Renderer;
use sentential_core::diagnostic::{Diagnostic, Severity, Site};
use sentential_core::explain::{Ambiguity, Decision, Fork, ForkText, TieRule};
use sentential_core::grammar::Grammar;
use serde_json::{Map, Value, json};

fn blank() -> Value {
    json!({
        "ok": false, "file": null, "parser": null, "algorithm": null,
        "terminals": null, "nonterminals": null, "rules": null,
        "states": null, "shift_reduce": null, "reduce_reduce": null,
        "classes": null, "conflicts": [], "forks": null, "diagnostics": [],
    })
}

pub fn failure(failure: &Failure) -> Value {
    let mut object = blank();
    if let Failure::Message { text, help, .. } = failure {
        object["diagnostics"] = json!([{
            "severity": "error", "message": text, "span": null,
            "labels": [], "notes": [], "helps": help.as_slice(), "rendered": text,
        }]);
    }
    object
}

pub fn object(
    source: &Source,
    findings: &Findings,
    examined: Option<(&Model, &Examination)>,
) -> Value {
    let mut object = blank();
    object["ok"] = json!(!findings.has_errors());
    object["file"] = json!(source.path);
    object["diagnostics"] =
        findings.diagnostics.iter().map(|found| diagnostic(source, findings, found)).collect();
    let Some((model, examination)) = examined else { return object };
    let grammar = &model.grammar;
    object["parser"] = json!(model.name);
    object["algorithm"] = json!(model.options.algorithm.to_string());
    object["terminals"] = json!(model.token_count());
    object["nonterminals"] = json!(model.rule_count());
    object["rules"] = json!(grammar.productions().len());
    if let Some(states) = examination.states {
        let (shift_reduce, reduce_reduce) = examination.counts();
        object["states"] = json!(states);
        object["shift_reduce"] = json!(shift_reduce);
        object["reduce_reduce"] = json!(reduce_reduce);
    }
    object["conflicts"] =
        examination.conflicts.iter().map(|found| conflict(grammar, found)).collect();
    if examination.parser.is_some() {
        let Forks { causes } = Forks::of(model, examination);
        let forks = causes.iter().map(|(it, text)| fork(source, findings, grammar, it, text));
        object["forks"] = forks.collect();
    }
    if let Some(classes) = examine::classes(model) {
        let keys = ["ll1", "lr0", "slr", "lalr", "lr1"].map(String::from);
        let answers = classes.map(|(_, is_in)| json!(is_in));
        object["classes"] = keys.into_iter().zip(answers).collect::<Map<_, _>>().into();
    }
    object
}

fn conflict(grammar: &Grammar, conflict: &Conflict) -> Value {
    let productions = conflict.productions.iter().map(|&id| text::written_production(grammar, id));
    json!({
        "kind": match conflict.kind {
            ConflictKind::ShiftReduce => "shift/reduce",
            ConflictKind::ReduceReduce => "reduce/reduce",
            ConflictKind::Ll => "ll",
        },
        "state": conflict.state.index(),
        "token": grammar.name(conflict.token),
        "productions": productions.collect::<Value>(),
    })
}

fn fork(
    source: &Source,
    findings: &Findings,
    grammar: &Grammar,
    Fork { explanation, ambiguity: found }: &Fork,
    text: &ForkText,
) -> Value {
    let places = explanation
        .conflicts
        .iter()
        .map(|&(state, token)| json!({ "state": state.index(), "token": grammar.name(token) }));
    let readings = explanation.derivations.iter().map(|side| {
        json!({
            "action": if side.step == Decision::End { "reduce" } else { "shift" },
            "production": side.production.map(|id| text::written_production(grammar, id)),
            "example": side.derivation.example(grammar),
        })
    });
    json!({
        "span": span(source, findings, text.site),
        "token": grammar.name(explanation.token),
        "places": places.collect::<Value>(),
        "readings": readings.collect::<Value>(),
        "ambiguity": found.as_ref().map(|found| ambiguity(grammar, found)),
    })
}

fn ambiguity(grammar: &Grammar, ambiguity: &Ambiguity) -> Value {
    json!({
        "start": grammar.name(ambiguity.start),
        "input": ambiguity.tokens.iter().map(|&token| grammar.name(token)).collect::<Value>(),
        "winner": ambiguity.winner.map(|winner| winner.reading),
        "reason": ambiguity.winner.map(|winner| match winner.rule {
            TieRule::Weight => "weight",
            TieRule::ReadingOn => "reading on",
            TieRule::EarlierArm => "earlier arm",
        }),
    })
}

fn span(source: &Source, findings: &Findings, site: Site) -> Value {
    let range = findings.range(site);
    let ((line, column), end) = (source.position(range.start), source.position(range.end));
    json!({ "line": line, "column": column, "end_line": end.0, "end_column": end.1 })
}

fn diagnostic(source: &Source, findings: &Findings, diagnostic: &Diagnostic) -> Value {
    let span = |site: Site| span(source, findings, site);
    let labels = diagnostic
        .labels
        .iter()
        .map(|(site, text)| json!({ "message": text, "span": span(*site) }));
    json!({
        "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
        "message": diagnostic.message,
        "span": span(diagnostic.site),
        "labels": labels.collect::<Value>(),
        "notes": diagnostic.notes,
        "helps": diagnostic.helps,
        "rendered": render::excerpt(&Renderer::plain(), source, findings, diagnostic),
    })
}
