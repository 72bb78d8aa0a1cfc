//! `sentential import`.
//!
//! Each notation has a writer that fills a `Draft`. The draft is then read as the macro would read
//! it, so that whatever the macro refuses is reported at its line in the original.

mod code;
mod draft;
mod header;
mod lalrpop;
mod plain;
mod spelling;

use crate::args::{GrammarFile, refuse_to_replace};
use crate::examine;
use crate::failure::Failure;
use crate::output::{deliver, tell};
use crate::read::{self, Findings};
use crate::source::Source;
use draft::Draft;
use header::Settings;
use sentential_core::diagnostic::Severity;
use std::path::Path;

const ONLY_WITH_YACC: &str = "a lexer's file goes only with a `.y` file";

pub fn run(file: &GrammarFile, lexer: Option<&Path>, output: Option<&Path>) -> Result<(), Failure> {
    let text = match file.extension().as_str() {
        "lalrpop" if lexer.is_some() => return Err(Failure::usage(ONLY_WITH_YACC)),
        "lalrpop" if file.dialect.is_none() => lalrpop::import(file)?,
        "l" if file.dialect.is_none() && lexer.is_none() => {
            let grammar = GrammarFile { file: file.file.with_extension("y"), ..file.clone() };
            refuse_to_replace(&grammar.file, output)?;
            plain::import(&grammar, Some(&file.file), output)?
        }
        _ => plain::import(file, lexer, output)?,
    };
    deliver(output, |out| out.write_all(text.as_bytes()))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Conflicts {
    /// The original's tool resolves them as yacc does.
    Accepted,
    Refused,
}

/// Writes once to learn what the macro says, and again with the settings that this calls for.
fn write_checked<'a>(
    file: &GrammarFile,
    conflicts: Conflicts,
    write: impl Fn(Settings) -> Draft<'a>,
) -> Result<String, Failure> {
    let mut settings = Settings { algorithm: file.algorithm, ..Settings::default() };
    let (trial, mut findings) = (write(settings), Findings::default());
    let source = Source::new("the import", trial.text.clone());
    match read::rust::read(&source, file, &mut findings)? {
        Some(model) if conflicts == Conflicts::Accepted => {
            settings.conflicts = examine::examine_leniently(&model, &mut findings).counts();
        }
        Some(model) => _ = examine::examine(&model, &model.options, &mut findings),
        None => {}
    }
    let (errors, warnings): (Vec<_>, Vec<_>) =
        findings.diagnostics.iter().partition(|it| it.severity == Severity::Error);
    settings.allows_unused = !warnings.is_empty();
    let mut draft = write(settings);
    for error in errors {
        let place = trial.origin(findings.range(error.site).start);
        let help = error.helps.first().map(|help| format!(" ({})", help.replace('\n', " ")));
        let (message, help) = (&error.message, help.unwrap_or_default());
        draft.note_at(place, format!("This does not compile yet: {message}{help}."));
    }
    Ok(announce(&draft))
}

/// Shows the warnings, and gives the file's text.
fn announce(draft: &Draft) -> String {
    draft.warnings().for_each(|warning| tell(&warning));
    draft.finish()
}
