//! BNF and EBNF: whatever has a rule is a rule, and everything else is a token.
//!
//! A file is scanned and split into rules once to decide its `dialect`, and then again in that
//! dialect. `marks` finds the notation, `parse` gives the rules as written, and `lower` their
//! productions.

pub mod classes;
mod comments;
mod dialect;
mod doubts;
mod lexeme;
mod lint;
mod lower;
mod marks;
mod parse;
mod quotes;
mod scan;
mod split;
mod symbols;
pub mod write;

use super::written::Written;
use super::{Findings, Format, Model};
use crate::args::{Dialect, GrammarFile};
use crate::output::tell;
use crate::source::Source;
use dialect::Choice;
use lower::Style;
use sentential_core::grammar::RuleId;
use sentential_core::ll;
use sentential_core::machine::options::Algorithm;
use split::Statements;
use symbols::Symbols;

/// What a BNF file says beyond its grammar, for `import`.
pub struct Details {
    /// By `TokenId`.
    pub tokens: Vec<Spelling>,
}

pub enum Spelling {
    /// Quoted text, or punctuation.
    Literal(String),
    /// A keyword, or the name of a kind of token.
    Word(String),
    /// A class of characters, as a regex.
    Class(String),
    /// A description in words.
    Special(String),
}

impl Spelling {
    pub fn text(&self) -> &str {
        let (Self::Literal(text) | Self::Word(text) | Self::Class(text) | Self::Special(text)) =
            self;
        text
    }
}

pub fn read(source: &Source, file: &GrammarFile, findings: &mut Findings) -> Option<Model> {
    let decided = || {
        choose(source, file.extension() == "ebnf").map(|choice| announce(source, &choice, findings))
    };
    let dialect = file.dialect.or_else(decided).unwrap_or(Dialect::Bnf);
    let mut statements = statements(source, dialect, findings)?;
    split::drop_terminators(&mut statements, dialect, findings);
    marks::assign(&mut statements, dialect, findings);
    doubts::warnings(&statements, findings);

    let mut symbols = Symbols::new(Model::new(source, Algorithm::default()), &statements, findings);
    let written = read_rules(&statements, &mut symbols);
    for (level, line) in (0..).zip(&statements.declarations) {
        symbols.declaration(level, line);
    }
    let Symbols { mut model, details, .. } = symbols;
    if findings.has_errors() {
        return None;
    }
    if model.grammar.starts().is_empty() {
        model.grammar.add_start(RuleId::new(0));
    }
    model.options.algorithm_site = model.origins.rules[0].site;
    let bare = (model.grammar.clone(), model.origins.clone());
    lower::lower(&mut model, &written, Style::Textbook);
    let is_top_down = dialect == Dialect::Bnf || matches!(file.algorithm, Some(Algorithm::Ll(_)));
    // An LL(1) grammar is LR(1) too.
    if !is_top_down && !ll::Table::new(&model.grammar).conflicts().is_empty() {
        (model.grammar, model.origins) = bare;
        lower::lower(&mut model, &written, Style::InPlace);
    }
    model.written = written;
    lint::warnings(&model, &details.tokens, findings);
    Some(Model { format: Format::Bnf(details), ..model })
}

fn statements(source: &Source, dialect: Dialect, findings: &mut Findings) -> Option<Statements> {
    split::split(&scan::scan(source, dialect, findings)?, findings)
}

/// `None` if the file is too faulty to tell.
fn choose(source: &Source, expects_ebnf: bool) -> Option<Choice> {
    let scanned_as = |dialect| statements(source, dialect, &mut Findings::default());
    let statements = scanned_as(Dialect::Mixed)?;
    // Beside an evident class, the punctuation in `[.,]` is no sign of bare tokens.
    let has_class = statements.lexemes().any(|it| matches!(it.kind, lexeme::Kind::Class(_)));
    let as_w3c = has_class.then(|| scanned_as(Dialect::W3c)).flatten();
    let as_w3c =
        as_w3c.map(|it| dialect::decide(&it, expects_ebnf)).filter(|it| it.dialect == Dialect::W3c);
    Some(as_w3c.unwrap_or_else(|| dialect::decide(&statements, expects_ebnf)))
}

fn is_plain(source: &Source) -> bool {
    choose(source, false)
        .is_some_and(|choice| choice.dialect == Dialect::Bnf && !choice.is_doubtful)
}

/// Says what was chosen, unless nothing in the file could be taken for EBNF.
fn announce(source: &Source, choice: &Choice, findings: &mut Findings) -> Dialect {
    let Some(sign) = choice.sign.clone() else { return choice.dialect };
    let (text, line) =
        (crate::text::printable(&source.text[sign.clone()]), source.position(sign.start).0);
    let (title, reason) = match choice.dialect {
        Dialect::Bnf => ("plain BNF (`--dialect bnf`)", "which has a token in"),
        Dialect::Mixed => ("EBNF with unquoted tokens (`--dialect mixed`)", "going by"),
        Dialect::Ebnf => ("EBNF (`--dialect ebnf`)", "going by"),
        Dialect::Iso => ("ISO EBNF (`--dialect iso`)", "going by"),
        Dialect::W3c => ("W3C EBNF (`--dialect w3c`)", "going by"),
    };
    tell(&format!(
        "note: {} is read as {title}, {reason} the `{text}` on line {line}",
        source.name
    ));
    if choice.is_doubtful {
        let help = "pass `--dialect mixed` if it is EBNF, or quote it if it is a token";
        findings.warn(
            sign,
            format!("this `{text}` is read as a token, as nothing else here is EBNF"),
            help,
        );
    }
    choice.dialect
}

fn read_rules(statements: &Statements, symbols: &mut Symbols) -> Written {
    let mut rules = vec![Vec::new(); symbols.rules.len()];
    let ids: Vec<RuleId> = statements.rules.iter().map(|it| symbols.rules[&it.name.text]).collect();
    let mut parser = parse::Parser::new(symbols);
    for (rule, id) in statements.rules.iter().zip(ids) {
        rules[id.index()].extend(parser.rule(rule).into_iter().flatten());
    }
    Written { rules }
}
