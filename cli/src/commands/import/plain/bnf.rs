//! BNF and EBNF, with their lists, options and groups as they were written.

use super::Import;
use super::names::{Spellings, Token, matched_tokens};
use crate::commands::import::draft::{ARM, Draft};
use crate::commands::import::spelling::{identifier, raw_string, snake_case};
use crate::read::bnf::Spelling;
use crate::read::written::{Arm, Term};
use crate::text::{Names, as_word};
use sentential_core::grammar::{Grammar, TokenId};

/// Words that books use for kinds of tokens, and not for keywords.
const KINDS: [&str; 10] =
    ["id", "ident", "identifier", "name", "num", "number", "digit", "letter", "literal", "string"];

pub fn spellings(grammar: &Grammar, tokens: &[Spelling]) -> Spellings {
    let (mut taken, matched) = (Names::default(), matched_tokens(grammar));
    taken.reserve(["error"]);
    let rule = |rule| {
        taken.claim(&snake_case(
            &grammar.name(rule).trim_matches(['<', '>']).replace('\'', " prime"),
        ))
    };
    let rules = grammar.rules().map(rule).collect();
    let is_keyword =
        |it: &Spelling| matches!(it, Spelling::Literal(text) if text.contains(char::is_alphabetic));
    let quotes_keywords = tokens.iter().any(is_keyword);
    let is_kind = |word: &str| {
        quotes_keywords
            || KINDS.contains(&word)
            || word.len() > 1
                && !word.contains(char::is_lowercase)
                && word.contains(char::is_uppercase)
    };
    let token = |(id, spelling): (TokenId, &Spelling)| {
        let text = spelling.text();
        let mut name = || taken.claim(&identifier(&as_word(text).to_uppercase()));
        let (spelling, is_stand_in) = match spelling {
            _ if !matched.contains(id) => return Token { spelling: name(), ..Token::default() },
            Spelling::Class(regex) => {
                return Token { spelling: raw_string(regex), ..Token::default() };
            }
            Spelling::Word(word) if is_kind(word) => (name(), true),
            Spelling::Special(text) => match regex(text) {
                Some(regex) => return Token { spelling: raw_string(regex), ..Token::default() },
                None => (name(), true),
            },
            Spelling::Word(_) | Spelling::Literal(_) => (format!("{text:?}"), false),
        };
        Token { spelling, text: Some(text.to_owned()), is_stand_in, label: None }
    };
    Spellings {
        tokens: grammar.tokens().zip(tokens).map(token).collect(),
        rules,
        declarations: Vec::new(),
    }
}

/// What is inside `/[a-z]+/`, `r"[a-z]+"` or `#'[a-z]+'`.
fn regex(special: &str) -> Option<&str> {
    let marks = [("/", '/'), ("r\"", '"'), ("r'", '\''), ("#\"", '"'), ("#'", '\'')];
    let inside = |(open, close)| special.strip_prefix(open)?.strip_suffix(close);
    marks.into_iter().find_map(inside).filter(|it| regex_syntax::parse(it).is_ok())
}

impl<'a> Import<'a> {
    pub fn write_written_arm(&self, draft: &mut Draft<'a>, arm: &Arm) {
        draft.move_to(self.place(arm.site));
        let precedence = arm.precedence.map(|it| format!("#[prec({})]", self.spellings.of(it)));
        let mut words = Vec::from_iter(precedence);
        words.extend(self.sequence(draft, &arm.terms));
        draft.words(ARM, &words, ",");
    }

    fn sequence(&self, draft: &mut Draft<'a>, terms: &[Term]) -> Vec<String> {
        let words = Vec::from_iter(terms.iter().map(|term| self.term(draft, term)));
        if words.is_empty() { vec!["()".to_owned()] } else { words }
    }

    fn term(&self, draft: &mut Draft<'a>, term: &Term) -> String {
        let choice = |tokens: Vec<TokenId>| match Vec::from_iter(
            tokens.iter().map(|&it| self.spellings.of(it)),
        )[..]
        {
            [only] => only.to_owned(),
            ref all => format!("({})", all.join(" | ")),
        };
        match term {
            Term::Symbol(symbol) => self.spellings.of(*symbol).to_owned(),
            Term::Class(_, tokens) => choice(tokens.clone()),
            Term::Optional(item) => self.operand(draft, item) + "?",
            Term::Qualified(inner, _) | Term::Not(inner) => self.term(draft, inner),
            Term::List { item, may_be_empty, .. } => match &**item {
                Term::Optional(inner) => self.operand(draft, inner) + "*",
                _ => self.operand(draft, item) + if *may_be_empty { "*" } else { "+" },
            },
            Term::Group(arms) => {
                let arms = arms.iter().map(|arm| {
                    if arm.precedence.is_some() {
                        draft.note_at(
                            self.place(arm.site),
                            "A `%prec` inside brackets is left out.",
                        );
                    }
                    self.sequence(draft, &arm.terms).join(" ")
                });
                format!("({})", Vec::from_iter(arms).join(" | "))
            }
            Term::Except(sides, site) => match self.model.written.tokens(term) {
                Some(tokens) => choice(tokens.into_iter().collect()),
                None => {
                    draft.note_at(
                        self.place(*site),
                        "The exception is left out, so more is accepted.",
                    );
                    self.operand(draft, &sides[0])
                }
            },
        }
    }

    /// Two operators in a row would be read as one, such as `**`.
    fn operand(&self, draft: &mut Draft<'a>, term: &Term) -> String {
        let text = self.term(draft, term);
        if text.ends_with(['?', '*', '+']) { format!("({text})") } else { text }
    }
}
