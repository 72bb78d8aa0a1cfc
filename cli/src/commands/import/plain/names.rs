//! Rust names and literals for the symbols of a Bison file.

use crate::commands::import::spelling::identifier;
use crate::read::bison::TokenNames;
use crate::text::Names;
use sentential_core::grammar::{Grammar, Symbol, TokenSet};

/// How a token appears in the `grammar!` call.
#[derive(Default)]
pub struct Token {
    /// In arms and precedence lines: a name, or a literal.
    pub spelling: String,
    /// The text that it matches. `error` and the names of precedences have none.
    pub text: Option<String>,
    /// Whether that text is only its name or alias, standing in for what the old lexer matched.
    pub is_stand_in: bool,
    /// An alias that describes the token.
    pub label: Option<String>,
}

pub struct Spellings {
    /// By `TokenId`.
    pub tokens: Vec<Token>,
    /// By `RuleId`.
    pub rules: Vec<String>,
    /// For each rule of an `.l` file, how its declaration begins, if it needs one.
    pub declarations: Vec<Option<String>>,
}

impl Spellings {
    pub fn new(grammar: &Grammar, names: &[TokenNames]) -> Self {
        let is_matched = matched_tokens(grammar);
        let (mut identifiers, mut texts) = (Names::default(), Names::default());
        identifiers.claim("error");
        let mut tokens: Vec<Token> = names.iter().map(|_| Token::default()).collect();
        // Characters go first, so that none loses its text to an alias.
        let mut order: Vec<_> = grammar.tokens().zip(names).skip(1).collect();
        order.sort_by_key(|(_, names)| names.literal.is_none());
        for (id, names) in order {
            tokens[id.index()] =
                token(names, is_matched.contains(id), &mut identifiers, &mut texts);
        }
        let rule =
            |rule| identifiers.claim(&identifier(&grammar.name(rule).replace("$@", "action_")));
        Self { tokens, rules: grammar.rules().map(rule).collect(), declarations: Vec::new() }
    }

    pub fn of(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Token(token) => &self.tokens[token.index()].spelling,
            Symbol::Rule(rule) => &self.rules[rule.index()],
        }
    }
}

fn token(
    names: &TokenNames,
    is_matched: bool,
    identifiers: &mut Names,
    texts: &mut Names,
) -> Token {
    if names.name.as_deref() == Some("error") {
        return Token { spelling: "error".to_owned(), ..Token::default() };
    }
    let name = names.name.as_deref().unwrap_or("TOKEN");
    if !is_matched {
        let word = names.name.clone().unwrap_or_else(|| {
            let codes = names.literal.iter().flat_map(|text| text.chars()).map(u32::from);
            codes.fold("PRECEDENCE".to_owned(), |word, code| format!("{word}_{code:X}"))
        });
        return Token { spelling: identifiers.claim(&identifier(&word)), ..Token::default() };
    }
    let alias = names.alias.as_ref().filter(|alias| !alias.is_empty());
    let punctuation = alias.filter(|alias| !alias.contains(char::is_alphabetic));
    if let Some(text) = names.literal.as_ref().or(punctuation)
        && !text.is_empty()
        && texts.claim(text) == *text
    {
        return Token {
            spelling: format!("{text:?}"),
            text: Some(text.clone()),
            ..Token::default()
        };
    }
    // `KW_IF "if"` probably gives the token's text, while `NUM "number"` describes it.
    let keyword = alias.filter(|alias| name.to_lowercase().ends_with(&alias.to_lowercase()));
    let spelling = identifiers.claim(&identifier(name));
    Token {
        text: Some(texts.claim(keyword.unwrap_or(&spelling))),
        label: alias.filter(|_| keyword.is_none()).cloned(),
        spelling,
        is_stand_in: true,
    }
}

/// The tokens that some production has. The others only name precedences.
pub fn matched_tokens(grammar: &Grammar) -> TokenSet {
    let mut tokens = grammar.token_set();
    for symbol in grammar.productions().flat_map(|id| &grammar.production(id).symbols) {
        if let Symbol::Token(token) = symbol {
            tokens.insert(*token);
        }
    }
    tokens
}
