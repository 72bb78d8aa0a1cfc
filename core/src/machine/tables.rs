//! Assembles all that the table driver knows of a grammar, for the macro, the command and the
//! tests.

use super::Machine;
use super::pack::{Packed, TooLarge, pack};
use super::roles::Roles;
use crate::analysis::Analysis;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::machine::options::Options;
use sentential_format::tables::{Tables, UNBOUNDED};

pub use super::roles::Inspection;
pub use sentential_format::tables::Insertion;

/// How syntax errors and repairs speak of a grammar's symbols.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// By `TokenId`.
    pub tokens: Vec<Word>,
    /// Each rule that has a `#[name]`.
    pub labels: Vec<(RuleId, String)>,
    pub error_token: Option<TokenId>,
}

#[derive(Clone, Debug)]
pub struct Word {
    /// As `Error::expected` gives it: a literal in backticks, a `#[name]`, a name, `end of input`.
    pub name: String,
    /// What messages show in its place: the literal of a token that is declared as just that.
    pub shown: Option<String>,
    pub insertion: Insertion,
    pub form: Form,
}

/// What a token looks like in the input. Roles and repairs depend on this, and never on how
/// messages call the token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// The token is declared as one literal, and these are its bytes.
    Literal(Vec<u8>),
    /// The `newline` of `layout`.
    EndOfLine,
    /// The `indent` or the `dedent` of `layout`.
    Indentation,
    /// The grammar gives no single text for the token.
    Unknown,
}

impl Word {
    pub fn new(name: impl Into<String>, insertion: Insertion) -> Self {
        Self { name: name.into(), shown: None, insertion, form: Form::Unknown }
    }

    /// The bytes of the token's literal, which are none if it has no literal.
    fn text(&self) -> Vec<u8> {
        if let Form::Literal(text) = &self.form { text.clone() } else { Vec::new() }
    }

    pub fn end_of_input() -> Self {
        Self::new("end of input", Insertion::Impossible)
    }
}

/// The fields of the format's [`Tables`], owned.
#[derive(Clone, Debug)]
pub struct ParserTables {
    pub packed: Packed,
    pub closers: Vec<(u16, u16)>,
    pub opener_steps: Vec<u8>,
    pub pairs: Vec<(u16, u16)>,
    pub awaited: Vec<(u16, u16)>,
    pub tokens: Vec<String>,
    pub literals: Vec<(u16, String)>,
    pub texts: Vec<Vec<u8>>,
    pub insertions: Vec<u8>,
    pub labels: Vec<(String, Vec<u16>)>,
    pub error_token: Option<u16>,
    pub max_depth: Option<usize>,
    pub lookahead: usize,
    /// By state: what the runtime's search for an opener may read from its cell. Only direct code
    /// needs this, since the table driver writes all states, and the spans of those that `OPENS` marks.
    pub inspected_cells: Vec<Inspection>,
}

impl ParserTables {
    pub fn assemble(
        grammar: &Grammar,
        machine: &Machine,
        vocabulary: &Vocabulary,
        options: &Options,
    ) -> Result<Self, TooLarge> {
        let (words, is_general) = (&vocabulary.tokens, options.algorithm.has_forks(grammar));
        let literal = |(token, word): (u16, &Word)| Some((token, word.shown.clone()?));
        let mut packed = pack(grammar, machine, is_general)?;
        let roles = Roles::new(grammar, machine, vocabulary);
        let inspected_cells = roles.inspected_cells(machine);
        for (id, state) in machine.states.iter().enumerate() {
            packed.flags[id] |= roles.flags(id as u16, state, inspected_cells[id]);
        }
        let for_arms =
            vocabulary.error_token.map(|_| (roles.token_pairs(), roles.awaited(machine)));
        let (pairs, awaited) = for_arms.unwrap_or_default();
        Ok(Self {
            packed,
            closers: roles.closers(),
            opener_steps: roles.opener_steps(),
            pairs,
            awaited,
            tokens: words.iter().map(|word| word.name.clone()).collect(),
            literals: (0..).zip(words).filter_map(literal).collect(),
            texts: words.iter().map(Word::text).collect(),
            insertions: words.iter().map(|word| word.insertion as u8).collect(),
            labels: labels(grammar, vocabulary),
            error_token: vocabulary.error_token.map(|token| token.index() as u16),
            max_depth: options.max_depth,
            lookahead: if is_general { UNBOUNDED } else { options.algorithm.lookahead() },
            inspected_cells,
        })
    }

    /// The tables for running a parser without compiling it. The driver takes them for constants,
    /// so they are never freed.
    pub fn leak(self) -> &'static Tables {
        let Packed { states, cells, moves, forks, weights, flags } = self.packed;
        let literals = self.literals.into_iter().map(|(token, text)| (token, &*text.leak()));
        let labels = self.labels.into_iter().map(|(label, first)| (&*label.leak(), &*first.leak()));
        Box::leak(Box::new(Tables {
            states: states.leak(),
            cells: cells.leak(),
            moves: moves.leak(),
            forks: forks.leak(),
            weights: weights.leak(),
            flags: flags.leak(),
            closers: self.closers.leak(),
            opener_steps: self.opener_steps.leak(),
            pairs: self.pairs.leak(),
            awaited: self.awaited.leak(),
            tokens: Vec::from_iter(self.tokens.into_iter().map(|name| &*name.leak())).leak(),
            literals: Vec::from_iter(literals).leak(),
            texts: Vec::from_iter(self.texts.into_iter().map(|text| &*text.leak())).leak(),
            insertions: self.insertions.leak(),
            labels: Vec::from_iter(labels).leak(),
            error_token: self.error_token,
            max_depth: self.max_depth,
            lookahead: self.lookahead,
        }))
    }
}

/// Each `#[name]` with the tokens that its rule can begin with.
fn labels(grammar: &Grammar, vocabulary: &Vocabulary) -> Vec<(String, Vec<u16>)> {
    let mut analysis = None;
    let label = |(rule, label): &(RuleId, String)| {
        let first = analysis.get_or_insert_with(|| Analysis::new(grammar)).first(*rule).iter();
        let first = first.filter(|&token| Some(token) != vocabulary.error_token);
        (label.clone(), first.map(|token| token.index() as u16).collect())
    };
    vocabulary.labels.iter().map(label).collect()
}
