//! What a parser must do, written from the manual as plainly as possible, and with no care for
//! speed.
//!
//! `lexer` tries every pattern at every length, and `layout` adds the tokens of lines. `bnf` gives
//! each piece of sugar a nonterminal and writes precedence into the rules. `earley` reads the tokens,
//! and `ties` orders the readings that weigh the same. `evaluate` runs the best derivation, and
//! `shape` makes its syntax tree. `bans` has `!X` and the gaps, and `implied` the tokens without text.

mod bans;
mod bnf;
mod dead_ends;
mod earley;
mod evaluate;
mod implied;
mod layout;
mod lexer;
pub mod model;
pub mod shape;
mod ties;
mod variables;

use bans::Gap;
use earley::{Chart, Tree};
use layout::Lines;
use lexer::Lexed;
pub use lexer::keywords;
use model::{Grammar, Role, holds};
use shape::{KeepsSeparators, Shaper};
use std::collections::BTreeSet;
use std::ops::{Range, RangeInclusive};

/// An action's label, and the span that it would fail at.
pub type Event = (String, Range<usize>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Success {
    pub value: String,
    /// In the order in which they run.
    pub actions: Vec<Event>,
    /// One for each token that conditions decide.
    pub asked: Vec<Asked>,
    /// That of the last token.
    pub end: usize,
    /// Whether the best readings may differ only in ways that the manual gives no order for. The
    /// value and the actions are then those of any one.
    pub is_tied: bool,
    /// Whether another reading is as heavy, so that the rules for ties were needed.
    pub has_rival: bool,
}

/// How many actions may have run when the conditions of a token are asked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Asked {
    pub actions: RangeInclusive<usize>,
    /// The least, if a fork opens in front of the token and holds back the actions of the arms that
    /// end there. `None` inside a fork that has opened earlier, if no other opens there.
    pub before_fork: Option<usize>,
}

/// The tokens, and the skips that have actions.
type Read<'a> = (&'a [Token], &'a [(usize, Range<usize>)]);

/// A token, or one character of a soft operator that may be split.
#[derive(Default)]
struct Token {
    kind: usize,
    span: Range<usize>,
    /// How many of its answers could have come. It is zero unless conditions have decided it.
    viable: usize,
    /// Whether it stands for an answer that could not come.
    is_overlooked: bool,
    /// Whether conditions have decided it, inside a fork that has opened earlier.
    is_in_fork: bool,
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
    Indentation,
    TooDeep,
}

/// How one pass reads a text.
#[derive(Clone, Copy)]
struct Pass {
    is_prefix: bool,
    max_depth: Option<usize>,
    /// Whether a token whose answer cannot come is taken as the one answer that can.
    overlooks_answers: bool,
}

pub struct Reference<'g> {
    grammar: &'g Grammar,
    bnf: bnf::Bnf,
}

impl<'g> Reference<'g> {
    /// Each rule must match something, and none may derive itself.
    pub fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, bnf: bnf::Bnf::new(grammar) }
    }

    /// Whether flags, gaps or `!X` may let a text begin that cannot be finished, or leave no text at all.
    pub fn may_have_dead_end(&self) -> bool {
        // It is a dead end too if bans leave only `error` as a way on, since no text has that.
        let for_texts = bnf::Bnf::new(self.grammar).without_error_arms();
        [&self.bnf, &for_texts].into_iter().any(dead_ends::may_have_dead_end)
    }

    /// The syntax error that the text would have without `max_depth`, if it is among `lookahead`
    /// tokens that start with the token at `deep`.
    pub fn error_in_sight(
        &self,
        text: &str,
        is_prefix: bool,
        deep: &Range<usize>,
        lookahead: usize,
    ) -> Option<Failure> {
        let mut tokens = Vec::new();
        let pass = Pass { is_prefix, max_depth: None, overlooks_answers: false };
        let failure = self.read(text, pass, &mut tokens, |_, _| ()).err()?;
        let distance = tokens.len() - tokens.iter().rposition(|token| token.span == *deep)?;
        (distance < lookahead).then_some(failure)
    }

    /// The syntax error that a fork meets if it stays open past the text's first wrong answer. It
    /// cannot ask a condition, so it takes each such token as the one answer that can come.
    pub fn error_past_answer(&self, text: &str, is_prefix: bool) -> Option<Failure> {
        let mut tokens = Vec::new();
        let pass = Pass { is_prefix, max_depth: None, overlooks_answers: true };
        let failure = self.read(text, pass, &mut tokens, |_, _| ()).err()?;
        let wrong = tokens.iter().position(|token| token.is_overlooked)?;
        // No fork is open at a token for which several answers can come.
        tokens[wrong..].iter().all(|token| token.viable <= 1).then_some(failure)
    }

    /// The text's first wrong answer of a condition, and the name of the one answer that can come there.
    pub fn wrong_answer(&self, text: &str, is_prefix: bool) -> Option<(Range<usize>, String)> {
        let mut tokens = Vec::new();
        let pass = Pass { is_prefix, max_depth: None, overlooks_answers: true };
        _ = self.read(text, pass, &mut tokens, |_, _| ());
        let wrong = tokens.into_iter().find(|token| token.is_overlooked)?;
        Some((wrong.span, self.grammar.token_name(wrong.kind)))
    }

    pub fn parse(&self, text: &str) -> Result<Success, Failure> {
        self.run(text, false, |read, tree| evaluate::run(self.grammar, text, read, tree, false))
    }

    pub fn parse_prefix(&self, text: &str) -> Result<Success, Failure> {
        self.run(text, true, |read, tree| evaluate::run(self.grammar, text, read, tree, true))
    }

    /// What is under the root of the syntax tree, if the text has one best reading.
    pub fn shape(&self, text: &str, keeps_separators: KeepsSeparators) -> Option<String> {
        let shape = |(tokens, _): Read, tree: &Tree| {
            let elements =
                Shaper { grammar: self.grammar, tokens, keeps_separators }.elements(tree);
            let shape = Vec::from_iter(elements.into_iter().map(|it| it.whole)).join(" ");
            (!tree.score.is_tied).then_some(shape)
        };
        self.run(text, false, shape).ok()?
    }

    fn run<T>(
        &self,
        text: &str,
        is_prefix: bool,
        finish: impl FnOnce(Read, &Tree) -> T,
    ) -> Result<T, Failure> {
        let pass = Pass { is_prefix, max_depth: self.grammar.max_depth, overlooks_answers: false };
        self.read(text, pass, &mut Vec::new(), finish)
    }

    /// `tokens` gets those that are taken before the end or the error.
    fn read<T>(
        &self,
        text: &str,
        Pass { is_prefix, max_depth, overlooks_answers }: Pass,
        tokens: &mut Vec<Token>,
        finish: impl FnOnce(Read, &Tree) -> T,
    ) -> Result<T, Failure> {
        let (grammar, mut depth) = (self.grammar, 0);
        let (mut chart, mut lines) = (Chart::new(grammar, &self.bnf), Lines::new(grammar, text));
        let mut follows_implied = false;
        loop {
            let before = tokens.iter().rfind(|it| !it.span.is_empty()).map(|it| it.span.end);
            let lex = |lines: &mut Lines, chart: &Chart| {
                let gap = |start| Gap::of(text, before, start);
                let (lexed, span) = lines.next(&|token, start| chart.takes((token, gap(start))));
                (lexed, gap(span.start), span)
            };
            let peek = |chart: &Chart| {
                let (lexed, gap, _) = lex(&mut lines.clone(), chart);
                (lexed, gap)
            };
            let may_imply = !std::mem::take(&mut follows_implied);
            if may_imply
                && let Some(kind) = implied::supplied(grammar, &mut chart, &peek, is_prefix)
            {
                let end = before.unwrap_or(0);
                chart.scan((kind, Gap::Empty));
                tokens.push(Token { kind, span: end..end, ..Token::default() });
                follows_implied = true;
                continue;
            }
            let ((mut lexed, gap, span), mut viable) = (lex(&mut lines, &chart), 0);
            let tree = chart.tree();
            let mut is_overlooked = false;
            if let Lexed::Token(base) = &mut lexed
                && let conditionals @ [_, ..] = &grammar.conditionals(*base)[..]
            {
                let mut answers = [conditionals, &[*base]].concat();
                answers.retain(|&it| chart.takes((it, gap)));
                viable = answers.len();
                // A prefix ends in front of a wrong answer, which is then no syntax error.
                viable += usize::from(is_prefix && tree.is_some() && viable <= conditionals.len());
                let converted =
                    tokens.iter().filter(|it| grammar.patterns[it.kind].role == Role::Converted);
                let count = converted.count();
                *base =
                    *conditionals.iter().find(|&&it| holds(it, span.len(), count)).unwrap_or(base);
                if let (true, 1, &[only]) = (overlooks_answers, viable, &answers[..]) {
                    is_overlooked = std::mem::replace(base, only) != only;
                }
            }
            let goes_on = matches!(lexed, Lexed::Token(token) if chart.takes((token, gap)));
            let kind = match (lexed, &tree) {
                (_, Some(tree)) if lexed == Lexed::End || is_prefix && !goes_on => {
                    return Ok(finish((tokens, &lines.lexer.skips), tree));
                }
                (Lexed::End, _) => FailureKind::UnexpectedEnd,
                (Lexed::Invalid, _) => FailureKind::InvalidToken,
                (Lexed::BadIndentation, _) => {
                    return Err(Failure {
                        kind: FailureKind::Indentation,
                        span,
                        expected: BTreeSet::new(),
                    });
                }
                (Lexed::Token(token), _) if goes_on => {
                    if let (Some(limit), Some([open, close])) = (max_depth, grammar.brackets) {
                        depth = depth + usize::from(token == open) - usize::from(token == close);
                        if depth > limit {
                            return Err(Failure {
                                kind: FailureKind::TooDeep,
                                span,
                                expected: BTreeSet::new(),
                            });
                        }
                    }
                    if grammar.split_operators.contains(&token) {
                        chart.scan_operator(span.len(), |offset, wanted| {
                            let (token, end) = lines.lexer.token_at(span.start + offset, wanted)?;
                            Some((token, end - span.start))
                        });
                        tokens.extend(span.map(|at| Token {
                            kind: token,
                            span: at..at + 1,
                            ..Token::default()
                        }));
                        continue;
                    }
                    let is_in_fork = viable > 0 && chart.is_inside_fork(token);
                    chart.scan((token, gap));
                    tokens.push(Token { kind: token, span, viable, is_overlooked, is_in_fork });
                    continue;
                }
                (Lexed::Token(_) | Lexed::Unknown, _) => FailureKind::UnexpectedToken,
            };
            let mut next = BTreeSet::new();
            if may_imply {
                next = implied::expected(grammar, &mut chart, gap);
            }
            next.extend(chart.next_tokens().into_iter().map(Some).chain(tree.map(|_| None)));
            grammar.implied().iter().for_each(|it| _ = next.remove(&Some(it.0)));
            let name =
                |it: Option<usize>| it.map_or("end of input".into(), |it| grammar.token_name(it));
            let expected = next.into_iter().map(name).collect();
            return Err(Failure { kind, span, expected });
        }
    }
}
