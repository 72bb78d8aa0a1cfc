//! `sentential check`.

mod forks;
mod hiding;
mod json;

use crate::args::{CheckFormat, GrammarFile};
use crate::end_token;
use crate::examine::{self, Examination};
use crate::failure::Failure;
use crate::forks::Forks;
use crate::output::print;
use crate::read::{self, Document, Model};
use crate::render;
use crate::text::count;
use std::io::{self, Write};

pub fn run(file: &GrammarFile, format: CheckFormat) -> Result<(), Failure> {
    let Document { source, mut findings, model } = read::open(file).inspect_err(|failure| {
        if format == CheckFormat::Json {
            print_json_failure(failure);
        }
    })?;
    let examined = model.as_ref().map(|model| (model, end_token::examine(model, &mut findings)));
    let examined = examined.as_ref().map(|(model, examination)| (*model, examination));
    if let Some((model, Examination { parser: Some(parser), .. })) = examined {
        findings.diagnostics.extend(hiding::warnings(model, parser));
    }
    match format {
        CheckFormat::Json => {
            let object = json::object(&source, &findings, examined);
            print(|out| writeln!(out, "{object:#}"))?;
        }
        CheckFormat::Text => {
            render::show(&source, &findings);
            if let Some((model, examination)) = examined {
                print(|out| summarise(out, model, examination))?;
                let forks = Forks::of(model, examination);
                print(|out| forks::write(out, &source, &findings, &forks))?;
            }
        }
    }
    if findings.has_errors() { Err(Failure::Reported) } else { Ok(()) }
}

/// The object for a run that never got to the grammar. That run has failed, whatever happens here.
pub fn print_json_failure(failure: &Failure) {
    let _ = print(|out| writeln!(out, "{:#}", json::failure(failure)));
}

/// `5 tokens, 3 rules, 6 productions`.
pub fn sizes(model: &Model) -> String {
    let (rules, productions) = (model.rule_count(), model.grammar.productions().len());
    [(model.token_count(), "token"), (rules, "rule"), (productions, "production")]
        .map(|(number, noun)| count(number, noun))
        .join(", ")
}

/// `lalr: 12 states, no conflicts`, or `glr: 12 states, no conflicts, 3 forks`.
pub fn verdict(model: &Model, examination: &Examination) -> String {
    let name = model.options.algorithm.to_string();
    let is_expected = !examination.conflicts.is_empty() && examination.parser.is_some();
    let conflicts =
        examination.describe_conflicts() + if is_expected { ", as expected" } else { "" };
    match (&examination.table, examination.states) {
        (Some(table), _) => {
            let forks = match table.fork_count() {
                0 => String::new(),
                forks => format!(", {}", count(forks, "fork")),
            };
            format!("{name}: {}, {conflicts}{forks}", count(table.states().len(), "state"))
        }
        (None, Some(_)) => format!("{name}: {conflicts}"),
        (None, None) => format!("{name}: no parser"),
    }
}

fn summarise(out: &mut dyn Write, model: &Model, examination: &Examination) -> io::Result<()> {
    let classes = examine::classes(model);
    writeln!(out, "{}: {}\n{}", model.name, sizes(model), verdict(model, examination))?;
    let Some(classes) = classes else { return Ok(()) };
    let answers =
        classes.map(|(name, is_in)| format!("{name} {}", if is_in { "yes" } else { "no" }));
    let scope = if model.has_precedence() { " without precedence" } else { "" };
    writeln!(out, "classes{scope}: {}", answers.join(", "))
}
