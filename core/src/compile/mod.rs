//! The pipeline from a resolved grammar to all that code is generated from.
//!
//! It has two halves, since the command runs the second on Bison and BNF grammars too.

mod catches;
mod conditions;
pub mod construct;
mod short_tails;

use crate::diagnostic::origins::Origins;
use crate::diagnostic::{Diagnostic, Severity, has_errors};
use crate::explain::Explanation;
use crate::front::lower::{Lowered, TailEnd, lower};
use crate::front::spec::{Input, Spec};
use crate::grammar::{Grammar, TokenId};
use crate::lexer::Lexer;
use crate::machine::Machine;
use crate::machine::attempt::Attempt;
use crate::machine::options::Options;
use crate::machine::pack::{TooLarge, check_counts};
use crate::machine::tables::{Facts, Vocabulary};
use construct::{Outcome, construct_with_attempt};

pub struct Parser {
    pub machine: Machine,
    pub facts: Facts,
}

pub struct Compiled {
    pub lowered: Lowered,
    /// `None` for tokens from another lexer, and for faulty patterns.
    pub lexer: Option<Lexer>,
    /// `None` if there is any error.
    pub parser: Option<Parser>,
    pub diagnostics: Vec<Diagnostic>,
    /// The conflicts among the diagnostics, as data.
    pub explanations: Vec<Explanation>,
}

/// Short of a limit, every pass runs whatever those before it found, so that one compile reports
/// all faults.
pub fn compile(spec: &Spec, diagnostics: Vec<Diagnostic>) -> Compiled {
    prepare(spec, diagnostics).finish()
}

/// A plain grammar and its lexer, before any parser is built.
pub struct Prepared {
    pub lowered: Lowered,
    pub lexer: Option<Lexer>,
    pub vocabulary: Vocabulary,
    pub options: Options,
    pub diagnostics: Vec<Diagnostic>,
    pub completeness: Completeness,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Completeness {
    Whole,
    /// Errors have kept arms out of the grammar. The others can still be checked.
    LacksArms,
    /// It is past a limit, and building it could take all memory.
    TooLarge,
}

pub fn prepare(spec: &Spec, mut diagnostics: Vec<Diagnostic>) -> Prepared {
    let mut lowered = lower(spec, TailEnd::Arm, &mut diagnostics);
    let mut options = spec.options.clone();
    let is_partial = has_errors(&diagnostics);
    let mut too_large =
        check_counts(&lowered.grammar).err().map(|error| too_large(error, &options));
    let mut lexer = None;
    if let Input::Text { lexer: definition, .. } = &spec.input {
        too_large = definition.too_many_patterns(spec.tokens.len()).or(too_large);
        if too_large.is_none() {
            lexer = Lexer::build(definition, spec.tokens.len(), &mut diagnostics);
        }
    }
    let completeness = match too_large {
        Some(error) => {
            diagnostics.push(error);
            Completeness::TooLarge
        }
        None if is_partial => Completeness::LacksArms,
        None => {
            short_tails::allow_for(spec, &mut lowered, &mut options);
            Completeness::Whole
        }
    };
    let mut vocabulary = spec.vocabulary();
    for &(instance, declared) in &lowered.instances {
        vocabulary
            .labels
            .extend(spec.rules[declared.index()].label.clone().map(|it| (instance, it)));
    }
    lowered.origins.line_starters = line_starters(spec, &vocabulary);
    Prepared { lowered, lexer, vocabulary, options, diagnostics, completeness }
}

/// Lines are unknown with tokens from another lexer, and under `layout` they are tokens already.
fn line_starters(spec: &Spec, vocabulary: &Vocabulary) -> Vec<TokenId> {
    let has_lines = matches!(&spec.input, Input::Text { lexer, .. } if lexer.layout.is_none());
    let has_gap = |&token: &TokenId| {
        Some(token) != vocabulary.error_token && spec.implied.iter().all(|it| it.token != token)
    };
    (1..spec.tokens.len()).map(TokenId::new).filter(|it| has_lines && has_gap(it)).collect()
}

fn too_large(error: TooLarge, options: &Options) -> Diagnostic {
    Diagnostic::error(options.algorithm_site, error.to_string())
        .help("split the grammar, or use `ielr` if it uses `lr1`")
}

impl Prepared {
    pub fn finish(self) -> Compiled {
        let Self { lowered, lexer, vocabulary, options, mut diagnostics, completeness } = self;
        let lacks_arms = completeness == Completeness::LacksArms;
        let Lowered { grammar, origins, .. } = &lowered;

        // A count of conflicts means nothing while arms are missing, and neither does a warning.
        let (mut built, mut found) = (Built::default(), Vec::new());
        if completeness == Completeness::Whole
            || lacks_arms && options.conflicts.is_none() && !grammar.starts().is_empty()
        {
            built = build(grammar, origins, &vocabulary, &options, &mut found);
        }
        found.retain(|found| !lacks_arms || found.severity == Severity::Error);
        diagnostics.extend(found);

        let parser = built.parser.filter(|_| !has_errors(&diagnostics));
        let explanations = built.explanations;
        Compiled { lowered, lexer, parser, diagnostics, explanations }
    }
}

/// A parser, or what there is to show of why there is none.
#[derive(Default)]
pub struct Built<'g> {
    /// `None` if building it has added an error.
    pub parser: Option<Parser>,
    pub explanations: Vec<Explanation>,
    /// `None` if the grammar was too faulty to run the algorithm.
    pub attempt: Option<Attempt<'g>>,
}

pub fn build<'g>(
    grammar: &'g Grammar,
    origins: &Origins,
    vocabulary: &Vocabulary,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Built<'g> {
    let (Outcome { machine, explanations }, attempt) =
        construct_with_attempt(grammar, origins, options, diagnostics);
    let mut built = Built { parser: None, explanations, attempt };
    let misplaced = catches::check(grammar, origins, vocabulary);
    let machine = machine.filter(|_| misplaced.is_empty());
    diagnostics.extend(misplaced);
    let Some(machine) = machine else { return built };
    match Facts::new(grammar, &machine, vocabulary, options) {
        Ok(facts) => built.parser = Some(Parser { machine, facts }),
        Err(error) => diagnostics.push(too_large(error, options)),
    }
    built
}
