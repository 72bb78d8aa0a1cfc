//! `sentential parse`.

mod engine;
mod syntax;
mod trace;
mod tree;
mod words;

use super::{flush, open_sound};
use crate::args::{CheckFormat, GrammarFile};
use crate::examine::{self, Examination};
use crate::failure::Failure;
use crate::output::{print, tell};
use crate::read::{Findings, Format, Model};
use crate::source::{self, Source};
use crate::text;
use engine::Run;
use sentential::ErrorKind;
use sentential_core::diagnostic::names;
use sentential_core::grammar::RuleId;
use sentential_core::ll;
use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::Path;
use trace::Trace;

pub fn run(
    file: &GrammarFile,
    input: &OsStr,
    start: Option<&str>,
    trace: bool,
    format: CheckFormat,
) -> Result<(), Failure> {
    let (source, mut findings, mut model) = open_sound(file)?;
    model.allow_forks(file);
    if format == CheckFormat::Json && trace {
        return Err(Failure::usage("`--trace` has no JSON form"));
    } else if format == CheckFormat::Json && model.tree.is_none() {
        let failure =
            Failure::usage("`--format json` shows a syntax tree, and this grammar has none");
        return Err(
            failure.help("put `#[parser(tree = syntax)]` on the struct of a `grammar!` call")
        );
    }
    let start = choose_start(&mut model, start)?;
    let (grammar, input) = (&model.grammar, read_input(input, &model)?);
    let mut examination = examine::examine_leniently(&model, &mut findings);
    flush(&source, &mut findings)?;
    let parser = examination.parser.take().ok_or(Failure::Reported)?;
    let declared = model.options.conflicts.unwrap_or_default();
    if !examination.conflicts.is_empty()
        && examination.counts() != (declared.shift_reduce, declared.reduce_reduce)
    {
        let conflicts = examination.describe_conflicts();
        tell(&format!(
            "warning: the grammar has {conflicts}; a shift wins, and then the earliest production"
        ));
    }

    let entry = engine::start(&model, &parser, start);
    let tree = match (&model.tree, &model.format) {
        (Some(shape), Format::Rust(Some(lexer))) => {
            Some(syntax::build(shape, lexer, entry, &input.text))
        }
        _ => None,
    };
    let run = engine::run(&model, entry, &input.text);
    for remark in engine::stand_ins() {
        tell(&format!("warning: this input has a token with {remark}"));
    }
    if trace {
        let rows = steps(&model, &examination, grammar.starts()[start], &input.text, &run);
        print(|out| text::columns(out, &rows).and_then(|()| writeln!(out)))?;
    }
    match (tree, &run.error) {
        (Some(tree), _) => show_syntax_tree(&tree, &input, format),
        (None, None) => print(|out| tree::write(out, &model, &input.text, &run.events)),
        (None, Some(_)) => flush(&input, &mut syntax_error(&model, &input, &run)),
    }
}

/// A text with errors has a tree too.
fn show_syntax_tree(
    tree: &syntax::Tree,
    input: &Source,
    format: CheckFormat,
) -> Result<(), Failure> {
    print(|out| match format {
        CheckFormat::Text => write!(out, "{tree:?}"),
        CheckFormat::Json => syntax::write_json(out, tree),
    })?;
    if tree.errors().is_empty() {
        return Ok(());
    }
    tell(&tree.render(&input.name).to_string());
    if is_taken_for_text(input) {
        tell(&format!("note: {NO_SUCH_FILE}"));
    }
    Err(Failure::Reported)
}

/// The rule's place among the entry points. Any rule can become one.
fn choose_start(model: &mut Model, name: Option<&str>) -> Result<usize, Failure> {
    let Some(name) = name else { return Ok(0) };
    let grammar = &mut model.grammar;
    let rule = text::rules(grammar).find(|&rule| grammar.name(rule) == name);
    let rule = rule.ok_or_else(|| {
        let failure = Failure::usage(format!("there is no rule `{name}` to start from"));
        match text::rules(grammar).find(|&rule| names::declared(grammar, rule) == name) {
            Some(rule) => failure.help(format!(
                "it is only used with flags or restrictions; try `--start \"{}\"`",
                grammar.name(rule)
            )),
            None => failure,
        }
    })?;
    grammar.add_start(rule);
    Ok(grammar.starts().iter().take_while(|&&start| start != rule).count())
}

const COMMAND_LINE: &str = "<argument>";
const NO_SUCH_FILE: &str = "no file has this name, so it is taken as the text to parse";

fn read_input(argument: &OsStr, model: &Model) -> Result<Source, Failure> {
    let decode = |name: &str, bytes: Vec<u8>| match &model.format {
        Format::Rust(Some(lexer)) if lexer.definition.is_bytes => {
            Ok(Source::of_bytes(name, &bytes))
        }
        _ => Source::of_input(name, bytes),
    };
    let path = Path::new(argument);
    if argument == "-" {
        let mut bytes = Vec::new();
        io::stdin()
            .read_to_end(&mut bytes)
            .map_err(|error| Failure::usage(format!("cannot read standard input: {error}")))?;
        decode("<stdin>", bytes)
    } else if path.exists() && !path.is_dir() {
        decode(&path.display().to_string(), source::read(path)?)
    } else {
        decode(COMMAND_LINE, argument.as_encoded_bytes().to_vec())
    }
}

fn steps(
    model: &Model,
    examination: &Examination,
    start: RuleId,
    input: &str,
    run: &Run,
) -> Vec<Vec<String>> {
    let mut trace = Trace::new(&model.grammar, input, run);
    let is_too_deep =
        run.error.as_ref().is_some_and(|(error, _)| matches!(error.kind(), ErrorKind::TooDeep));
    match (model.options.algorithm, &examination.table) {
        // A textbook's parser knows neither gaps, restrictions nor implied tokens.
        _ if is_too_deep || model.is_restricted() => trace.follow_events(),
        (algorithm, Some(table))
            if !table.conflicts().is_empty()
                && (algorithm.lookahead() > 1 || algorithm.has_forks(&model.grammar)) =>
        {
            trace.follow_events()
        }
        (_, Some(table)) => trace.follow_lr(table, start),
        (_, None) => match ll::Table::new(&model.grammar) {
            table if table.conflicts().is_empty() => trace.follow_ll(&table, start),
            _ => trace.follow_events(),
        },
    }
    trace.rows
}

fn syntax_error(model: &Model, input: &Source, run: &Run) -> Findings {
    let mut findings = Findings::default();
    let Some((error, _)) = &run.error else { return findings };
    let mut diagnostic = findings.error_at(error.span().into(), error.to_string());
    if matches!(error.kind(), ErrorKind::InvalidToken)
        && !matches!(model.format, Format::Rust(Some(_)))
    {
        diagnostic = diagnostic
            .note("this grammar has no lexer, so write each token as its name or its literal");
    }
    if is_taken_for_text(input) {
        diagnostic = diagnostic.note(NO_SUCH_FILE);
    }
    findings.push(diagnostic);
    findings
}

/// Whether an argument that looks like a path has been parsed as a text.
fn is_taken_for_text(input: &Source) -> bool {
    let is_path_like = Path::new(&input.text).extension().is_some() && !input.text.contains(' ');
    input.name == COMMAND_LINE && is_path_like
}
