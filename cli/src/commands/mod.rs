//! One module for each subcommand.

pub mod check;
mod import;
mod parse;
mod report;
mod sets;
mod states;
mod table;
mod transform;

use crate::args::{Command, GrammarFile, StatesFormat};
use crate::examine;
use crate::failure::Failure;
use crate::output::{print, tell};
use crate::read::{self, Document, Findings, Model};
use crate::render;
use crate::source::Source;
use sentential_core::ll;
use sentential_core::machine::options::Algorithm;

pub fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Check { grammar, format } => check::run(&grammar, format),
        Command::Sets { grammar } => {
            let (.., model) = open_sound(&grammar)?;
            print(|out| sets::write(out, &model.grammar))
        }
        Command::States { grammar, format } => show_states(&open_sound(&grammar)?.2, format),
        Command::Table { grammar } => show_table(&open_sound(&grammar)?.2),
        Command::Parse { grammar, input, trace, start, format } => {
            parse::run(&grammar, &input, start.as_deref(), trace, format)
        }
        Command::Report { grammar, output } => report::run(&grammar, output.path(&grammar)?),
        Command::Import { grammar, lexer, output } => {
            import::run(&grammar, lexer.as_deref(), output.path(&grammar)?)
        }
        Command::Transform { grammar, to, output } => {
            transform::run(&open_sound(&grammar)?.2, &to, output.path(&grammar)?)
        }
    }
}

/// Opens a grammar that can be read without errors, and shows its warnings. It may have conflicts.
fn open_sound(file: &GrammarFile) -> Result<(Source, Findings, Model), Failure> {
    let Document { source, mut findings, model } = read::open(file)?;
    flush(&source, &mut findings)?;
    Ok((source, findings, model.ok_or(Failure::Reported)?))
}

/// Shows the diagnostics and forgets them. It fails if one is an error.
fn flush(source: &Source, findings: &mut Findings) -> Result<(), Failure> {
    render::show(source, findings);
    let result = if findings.has_errors() { Err(Failure::Reported) } else { Ok(()) };
    findings.diagnostics.clear();
    result
}

fn show_states(model: &Model, format: StatesFormat) -> Result<(), Failure> {
    if let Algorithm::Ll(_) = model.options.algorithm {
        tell("note: an LL parser has no item sets; these are the ones of `ielr`");
    }
    let table = examine::table(model)?;
    match format {
        StatesFormat::Text => print(|out| states::write(out, &table)),
        StatesFormat::Dot => print(|out| states::write_dot(out, &table)),
    }
}

fn show_table(model: &Model) -> Result<(), Failure> {
    if let Algorithm::Ll(_) = model.options.algorithm {
        let table = ll::Table::new(&model.grammar);
        if !table.conflicts().is_empty() {
            tell("note: this is the LL(1) table of the grammar as written; the macro accepts more");
        }
        return print(|out| table::write_ll(out, &model.grammar, &table));
    }
    let table = examine::table(model)?;
    print(|out| table::write_lr(out, &table))
}
