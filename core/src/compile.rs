//! The pipeline from a resolved grammar to all that code is generated from.
//!
//! It has two halves, since the command runs the second on Bison and BNF grammars too.

use crate::construct::attempt::Attempt;
use crate::construct::{Outcome, construct_with_attempt};
use crate::diagnostic::{Diagnostic, Severity, has_errors};
use crate::explain::Explanation;
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::lower::{Lowered, lower};
use crate::machine::Machine;
use crate::machine::tables::{ParserTables, Vocabulary};
use crate::options::Options;
use crate::origins::Origins;
use crate::spec::{Input, Spec};

pub struct Parser {
    pub machine: Machine,
    pub tables: ParserTables,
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

/// Every pass runs whatever those before it found, so that one compile reports all faults.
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
    /// Whether errors have kept arms out of the grammar.
    pub lacks_arms: bool,
}

pub fn prepare(spec: &Spec, mut diagnostics: Vec<Diagnostic>) -> Prepared {
    let lowered = lower(spec, &mut diagnostics);
    let lacks_arms = has_errors(&diagnostics);
    let lexer = match &spec.input {
        Input::Text { lexer, .. } => Lexer::build(lexer, spec.tokens.len(), &mut diagnostics),
        Input::Extern { .. } => None,
    };
    let (vocabulary, options) = (spec.vocabulary(), spec.options.clone());
    Prepared { lowered, lexer, vocabulary, options, diagnostics, lacks_arms }
}

impl Prepared {
    pub fn finish(self) -> Compiled {
        let Self { lowered, lexer, vocabulary, options, mut diagnostics, lacks_arms } = self;
        let Lowered { grammar, origins, .. } = &lowered;

        // A count of conflicts means nothing while arms are missing, and neither does a warning.
        let (mut built, mut found) = (Built::default(), Vec::new());
        if !lacks_arms || options.conflicts.is_none() && !grammar.starts().is_empty() {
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
    let Some(machine) = machine else { return built };
    match ParserTables::assemble(grammar, &machine, vocabulary, options) {
        Ok(tables) => built.parser = Some(Parser { machine, tables }),
        Err(error) => diagnostics.push(
            Diagnostic::error(options.algorithm_site, error.to_string())
                .help("split the grammar, or use `ielr` if it uses `lr1`"),
        ),
    }
    built
}
