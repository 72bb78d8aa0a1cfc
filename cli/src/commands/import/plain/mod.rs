//! Yacc, grmtools and BNF files, which the command has a model of.

mod actions;
mod advice;
mod bnf;
mod glr;
mod grmtools;
mod lazy;
mod lrlex;
mod names;
mod write;

use super::draft::Place;
use super::header::Settings;
use super::{Conflicts, announce, write_checked};
use crate::args::{GrammarFile, refuse_to_replace};
use crate::commands::{flush, open_sound};
use crate::examine::{self, Conflict, Examination};
use crate::failure::Failure;
use crate::output::tell;
use crate::read::bison::Details;
use crate::read::{Findings, Format, Model};
use crate::render;
use crate::source::Source;
use lrlex::Lexer;
use names::Spellings;
use sentential_core::diagnostic::Site;
use sentential_core::grammar::{Grammar, ProductionId, Symbol, TokenId, TokenSet};
use sentential_core::machine::options::Algorithm;
use std::path::Path;

/// A grammar that is ready to be written as a `grammar!` call.
pub struct Import<'a> {
    source: &'a Source,
    findings: &'a Findings,
    model: &'a Model,
    lexer: Option<&'a Lexer>,
    spellings: Spellings,
    conflicts: &'a [Conflict],
    /// The tokens whose precedence settles something.
    deciding: TokenSet,
    /// Whether any conflict is left to parse time.
    has_forks: bool,
    regained_precedence: Vec<ProductionId>,
}

pub fn import(
    file: &GrammarFile,
    lexer: Option<&Path>,
    output: Option<&Path>,
) -> Result<String, Failure> {
    let (source, mut findings, mut model) = open_sound(file)?;
    model.allow_forks(file);
    let regained_precedence = restore_default_precedence(&mut model.grammar);
    let lexer = match &model.format {
        Format::Bison(details) => open_lexer(file, lexer, details, output)?,
        _ if lexer.is_some() => return Err(Failure::usage(super::ONLY_WITH_YACC)),
        _ => None,
    };
    let is_bisons =
        matches!(&model.format, Format::Bison(it) if it.grmtools.is_none() && lexer.is_none());
    let spellings = match &model.format {
        Format::Bison(details) if is_bisons => Spellings::new(&model.grammar, &details.tokens),
        Format::Bison(details) => {
            model.options.algorithm = file.algorithm.unwrap_or_default();
            grmtools::spellings(&model.grammar, details, lexer.as_ref())
        }
        Format::Bnf(details) => bnf::spellings(&model.grammar, &details.tokens),
        Format::Rust(_) => {
            let message = "`import` takes a `.y`, `.lalrpop`, `.bnf` or `.ebnf` file";
            return Err(Failure::usage(message));
        }
    };
    let examination = examine::examine_leniently(&model, &mut findings);
    flush(&source, &mut findings)?;
    let import = Import {
        source: &source,
        findings: &findings,
        model: &model,
        lexer: lexer.as_ref(),
        spellings,
        conflicts: &examination.conflicts,
        deciding: deciding_tokens(&model.grammar, &examination),
        has_forks: model.options.algorithm == Algorithm::Glr
            && examination.table.as_ref().is_some_and(|table| !table.conflicts().is_empty()),
        regained_precedence,
    };
    match is_bisons {
        // It has just the model's productions, and no Rust and no regex of the file's.
        true => Ok(announce(
            &import.write(Settings { conflicts: examination.counts(), ..Settings::default() }),
        )),
        false => write_checked(file, Conflicts::Accepted, |settings| import.write(settings)),
    }
}

/// The file that was asked for, or else the `.l` file beside the grammar unless that is for Flex.
fn open_lexer(
    file: &GrammarFile,
    asked: Option<&Path>,
    details: &Details,
    output: Option<&Path>,
) -> Result<Option<Lexer>, Failure> {
    let beside = file.file.with_extension("l");
    let Some(path) = asked.or(beside.is_file().then_some(&beside)) else { return Ok(None) };
    refuse_to_replace(path, output)?;
    let (may_be_flex, mut findings) =
        (asked.is_none() && details.grmtools.is_none(), Findings::default());
    match Source::of_grammar(path).map(|source| lrlex::read(source, &mut findings)) {
        Ok(Ok(lexer)) => {
            tell(&format!("note: the tokens are those of {}", lexer.source.name));
            Ok(Some(lexer))
        }
        _ if may_be_flex => Ok(None),
        Ok(Err(source)) => {
            render::show(&source, &findings);
            Err(Failure::Reported)
        }
        Err(failure) => Err(failure),
    }
}

impl<'a> Import<'a> {
    /// `None` for BNF.
    fn details(&self) -> Option<&'a Details> {
        if let Format::Bison(details) = &self.model.format { Some(details) } else { None }
    }

    fn place_of(&self, production: ProductionId) -> Place<'a> {
        self.place(self.model.origins.productions[production.index()].site)
    }

    fn place(&self, site: Site) -> Place<'a> {
        Place::new(self.source, self.findings.range(site).start)
    }
}

/// `grammar!` cannot take an arm's precedence away. Returns the productions that this changes.
fn restore_default_precedence(grammar: &mut Grammar) -> Vec<ProductionId> {
    let mut changed = Vec::new();
    for id in grammar.productions() {
        let has_level = |token: &TokenId| grammar.precedence(*token).is_some();
        let last = last_token(grammar, id);
        if grammar.production(id).precedence_token.filter(has_level).is_none() {
            if last.filter(has_level).is_some() {
                changed.push(id);
            }
            grammar.set_precedence_token(id, last);
        }
    }
    changed
}

fn deciding_tokens(grammar: &Grammar, examination: &Examination) -> TokenSet {
    let mut tokens = grammar.token_set();
    for choice in examination.table.iter().flat_map(|table| table.settled()) {
        tokens.insert(choice.token);
        tokens
            .insert(grammar.production(choice.production).precedence_token.unwrap_or(choice.token));
    }
    tokens
}

fn last_token(grammar: &Grammar, production: ProductionId) -> Option<TokenId> {
    grammar.production(production).symbols.iter().rev().find_map(|symbol| match symbol {
        Symbol::Token(token) => Some(*token),
        Symbol::Rule(_) => None,
    })
}
