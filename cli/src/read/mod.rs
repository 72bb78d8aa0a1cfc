//! From a file in any of the notations to one model of its grammar.

pub mod bison;
pub mod bnf;
mod findings;
pub mod rust;
pub mod written;

pub use findings::Findings;

use crate::args::GrammarFile;
use crate::failure::Failure;
use crate::source::Source;
use crate::text::{self, printable};
use sentential::__private::Plan;
use sentential_core::diagnostic::Site;
use sentential_core::diagnostic::notation::Notation;
use sentential_core::diagnostic::origins::{
    Origins, ProductionOrigin, RuleKind, RuleOrigin, TokenOrigin,
};
use sentential_core::front::spec::tree::KindName;
use sentential_core::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use sentential_core::lexer::Lexer;
use sentential_core::machine::options::{Algorithm, Options};
use sentential_core::machine::tables::{Form, Insertion, Vocabulary, Word};
use std::path::Path;
use written::Written;

pub struct Model {
    /// The parser struct's name, or the file's without its extension.
    pub name: String,
    pub grammar: Grammar,
    pub written: Written,
    pub origins: Origins,
    pub options: Options,
    /// How an input may write each token when there is no lexer, besides by its name.
    pub words: Vec<(String, TokenId)>,
    pub vocabulary: Vocabulary,
    pub format: Format,
    pub tree: Option<TreeShape>,
}

/// What the syntax trees of a grammar with `tree = name` are built by.
pub struct TreeShape {
    pub plans: &'static [Plan],
    /// Those of nodes and of leaves.
    pub kinds: (&'static [KindName], &'static [KindName]),
}

/// What a file of each notation has beyond its grammar.
pub enum Format {
    /// With the built-in lexer, unless the tokens are `extern`.
    Rust(Option<Box<Lexer>>),
    Bison(Box<bison::Details>),
    Bnf(bnf::Details),
}

/// A file that has been read.
pub struct Document {
    pub source: Source,
    pub findings: Findings,
    /// `None` if errors leave nothing to analyse.
    pub model: Option<Model>,
}

/// Faults in the grammar are findings. Only a file that cannot be read at all is a failure.
pub fn open(file: &GrammarFile) -> Result<Document, Failure> {
    let source = Source::of_grammar(&file.file)?;
    let mut findings = Findings::default();
    let mut model = match file.extension().as_str() {
        "rs" if file.dialect.is_none() => rust::read(&source, file, &mut findings)?,
        _ if file.parser.is_some() => {
            return Err(Failure::usage("`--parser` is only for `.rs` files"));
        }
        _ if file.dialect.is_some() => bnf::read(&source, file, &mut findings),
        "bnf" | "ebnf" => bnf::read(&source, file, &mut findings),
        "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" => bison::read(&source, &mut findings),
        "lalrpop" | "l" => {
            let message = format!("only `import` reads {}", source.name);
            return Err(Failure::usage(message).help("import it, and use the result here"));
        }
        _ => {
            let message = format!("cannot tell the notation of {} from its name", source.name);
            let help = "it must end in `.rs`, `.y` or `.bnf`; `--dialect` reads any file as BNF";
            return Err(Failure::usage(message).help(help));
        }
    };
    if let Some(model) = &mut model {
        override_algorithm(&mut model.options, file.algorithm);
        model.origins.notation = match model.format {
            Format::Rust(_) => Notation::Macro,
            Format::Bison(_) => Notation::Bison,
            Format::Bnf(_) => Notation::Bnf,
        };
    }
    Ok(Document { source, findings, model })
}

fn override_algorithm(options: &mut Options, algorithm: Option<Algorithm>) {
    let Some(algorithm) = algorithm else { return };
    // The file's count of conflicts does not concern a parser that is LL or forks at each.
    let is_counted = !matches!(algorithm, Algorithm::Ll(_) | Algorithm::Glr);
    options.conflicts = options.conflicts.filter(|_| is_counted);
    options.algorithm = algorithm;
}

impl Model {
    /// Obeys `%glr-parser`. Until then the model has the automaton and the conflicts that Bison
    /// reports.
    pub fn allow_forks(&mut self, file: &GrammarFile) {
        if matches!(&self.format, Format::Bison(details) if details.is_glr) {
            override_algorithm(&mut self.options, file.algorithm.or(Some(Algorithm::Glr)));
        }
    }

    /// Without the end of input and `error`, as Bison counts.
    pub fn token_count(&self) -> usize {
        text::base_tokens(&self.grammar).count()
            - 1
            - usize::from(self.vocabulary.error_token.is_some())
    }

    /// Without those that were expanded in place.
    pub fn rule_count(&self) -> usize {
        text::rules(&self.grammar).count()
    }

    /// Whether more than the productions decides which tokens make an input.
    pub fn is_restricted(&self) -> bool {
        self.grammar.has_filters()
            || !self.grammar.columns().is_plain()
            || !self.vocabulary.implied.is_empty()
    }

    pub fn has_precedence(&self) -> bool {
        let grammar = &self.grammar;
        grammar.tokens().any(|token| grammar.precedence(token).is_some())
            || grammar.productions().any(|id| grammar.production(id).prefer.is_some())
    }

    fn new(source: &Source, algorithm: Algorithm) -> Self {
        let stem = Path::new(&source.path).file_stem().unwrap_or_default();
        Self {
            name: printable(&stem.to_string_lossy()),
            grammar: Grammar::new(),
            written: Written::default(),
            origins: Origins { tokens: vec![TokenOrigin::default()], ..Origins::default() },
            options: Options { algorithm, ..Options::default() },
            words: Vec::new(),
            vocabulary: Vocabulary { tokens: vec![Word::end_of_input()], ..Vocabulary::default() },
            format: Format::Rust(None),
            tree: None,
        }
    }

    /// `name` is the token as the file spells it, and `text` is what stands for it in an input.
    fn add_token(&mut self, name: &str, text: &str, site: Site) -> TokenId {
        self.origins.tokens.push(TokenOrigin { site, precedence_site: None });
        let word = Word::new(format!("`{}`", printable(name)), Insertion::Fixed);
        self.vocabulary.tokens.push(Word { form: Form::Literal(text.into()), ..word });
        self.grammar.add_token(printable(name))
    }

    fn add_rule(&mut self, name: &str, site: Site) -> RuleId {
        self.origins.rules.push(RuleOrigin { site, kind: RuleKind::Named });
        self.grammar.add_rule(printable(name))
    }

    fn add_production(&mut self, rule: RuleId, symbols: Vec<Symbol>, site: Site) -> ProductionId {
        self.origins.productions.push(ProductionOrigin { site, prefer_site: None });
        self.grammar.add_production(rule, symbols)
    }
}
