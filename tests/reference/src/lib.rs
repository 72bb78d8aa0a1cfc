//! What a parser must do, written from the manual as plainly as possible, and with no care for
//! speed.
//!
//! `lexer` tries every pattern at every length. `bnf` gives each piece of sugar a nonterminal and
//! writes precedence into the rules. `earley` reads the tokens, and `evaluate` runs the derivation.

mod bnf;
mod earley;
mod evaluate;
mod lexer;
pub mod model;

use earley::Chart;
use lexer::{Lexed, Lexer};
use model::Grammar;
use std::collections::BTreeSet;
use std::ops::Range;

/// An action's label, and the span that it would fail at.
pub type Event = (String, Range<usize>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Success {
    pub value: String,
    /// In the order in which they run.
    pub actions: Vec<Event>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub kind: FailureKind,
    pub span: Range<usize>,
    pub expected: BTreeSet<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureKind {
    UnexpectedToken,
    UnexpectedEnd,
    InvalidToken,
    TooDeep,
}

pub struct Reference<'g> {
    grammar: &'g Grammar,
    bnf: bnf::Bnf,
}

impl<'g> Reference<'g> {
    /// The grammar must be unambiguous once precedence is applied, and each rule must match
    /// something.
    pub fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, bnf: bnf::Bnf::new(grammar) }
    }

    /// Parses `text` as the first rule.
    pub fn parse(&self, text: &str) -> Result<Success, Failure> {
        let (grammar, mut tokens, mut depth) = (self.grammar, Vec::new(), 0);
        let (mut chart, mut lexer) = (Chart::new(&self.bnf), Lexer::new(grammar, text));
        loop {
            let (next, tree) = (chart.next_tokens(), chart.tree());
            let (lexed, span) = lexer.next(&next);
            let kind = match (lexed, tree) {
                (Lexed::End, Some(tree)) => return Ok(evaluate::run(grammar, text, &tokens, tree)),
                (Lexed::End, None) => FailureKind::UnexpectedEnd,
                (Lexed::Invalid, _) => FailureKind::InvalidToken,
                (Lexed::Token(token), _) if next.contains(&token) => {
                    if let (Some(limit), Some([open, close])) =
                        (grammar.max_depth, grammar.brackets)
                    {
                        depth = depth + usize::from(token == open) - usize::from(token == close);
                        if depth > limit {
                            return Err(Failure {
                                kind: FailureKind::TooDeep,
                                span,
                                expected: BTreeSet::new(),
                            });
                        }
                    }
                    chart.scan(token, tokens.len());
                    tokens.push((token, span));
                    continue;
                }
                (Lexed::Token(_) | Lexed::Unknown, _) => FailureKind::UnexpectedToken,
            };
            let names = next.iter().map(|&token| grammar.token_name(token));
            let expected = names.chain(tree.map(|_| "end of input".to_owned())).collect();
            return Err(Failure { kind, span, expected });
        }
    }
}
