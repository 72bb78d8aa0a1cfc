//! What errors and repairs know of the grammar's tokens.

use crate::grammar::{RuleId, TokenId};
use sentential_format::tables::Insertion;

/// How syntax errors and repairs speak of a grammar's symbols.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// By `TokenId`.
    pub tokens: Vec<Word>,
    /// Each rule that has a `#[name]`.
    pub labels: Vec<(RuleId, String)>,
    pub error_token: Option<TokenId>,
    /// The tokens that are soft or have a guard or a condition, in order. Their text may be read as
    /// another token, so recovery inserts others if it can.
    pub contextual: Vec<TokenId>,
    pub implied: Vec<ImpliedToken>,
}

/// The format's `Implied`, owned.
#[derive(Clone, Debug)]
pub struct ImpliedToken {
    pub token: TokenId,
    pub at_new_line: bool,
    pub before: Option<Vec<TokenId>>,
}

#[derive(Clone, Debug)]
pub struct Word {
    /// As `Error::expected` gives it: a literal in backticks, a `#[name]`, a name, `end of input`.
    pub name: String,
    /// What messages show in its place: the first literal of a token that is declared as literals alone.
    pub shown: Option<String>,
    pub insertion: Insertion,
    pub form: Form,
}

/// What a token looks like in the input. Roles and repairs depend on this, and never on how
/// messages call the token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// The token is declared as literals alone, and these are the bytes of the first.
    Literal(Vec<u8>),
    /// The `newline` of `layout`.
    EndOfLine,
    /// The `indent` or the `dedent` of `layout`.
    Indentation,
    /// The grammar gives no literal for the token.
    Unknown,
}

impl Word {
    pub fn new(name: impl Into<String>, insertion: Insertion) -> Self {
        Self { name: name.into(), shown: None, insertion, form: Form::Unknown }
    }

    /// The bytes of the token's literal, which are none if it has no literal.
    pub(super) fn text(&self) -> Vec<u8> {
        if let Form::Literal(text) = &self.form { text.clone() } else { Vec::new() }
    }

    pub fn end_of_input() -> Self {
        Self::new("end of input", Insertion::Impossible)
    }
}
