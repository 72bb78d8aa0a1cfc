//! Tells the tokens of a Bison file from its rules.

use super::TokenNames;
use super::parse::{Element, File, Key, Mention};
use crate::read::Findings;
use indexmap::IndexMap;
use sentential_core::grammar::{Precedence, RuleId, Symbol, TokenId};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

pub struct Token {
    pub names: TokenNames,
    pub declaration: Range<usize>,
    /// How the rules first spell it.
    pub first_use: Option<Range<usize>>,
    pub precedence: Option<Precedence>,
}

pub struct Symbols {
    /// In order of id, after the end of input.
    pub tokens: Vec<Token>,
    /// In order of id, each with its first definition.
    pub rules: IndexMap<Key, Range<usize>>,
    token_indices: HashMap<Key, usize>,
}

impl Symbols {
    pub fn collect(text: &str, file: &File, findings: &mut Findings) -> Self {
        let mut symbols =
            Self { tokens: Vec::new(), rules: IndexMap::new(), token_indices: HashMap::new() };
        symbols.declare_tokens(text, file, findings);
        let definitions = file.alternatives.iter().map(|alternative| &alternative.rule);
        for rule in definitions.chain(&file.nonterminals) {
            let is_new = !symbols.rules.contains_key(&rule.key);
            symbols.rules.entry(rule.key.clone()).or_insert(rule.range.clone());
            if is_new && (symbols.token(rule).is_some() || is_predefined(&rule.key, file)) {
                let name = &text[rule.range.clone()];
                findings.error(rule.range.clone(), format!("`{name}` is a token, and not a rule"));
            }
        }
        symbols.check_uses(text, file, findings);
        symbols
    }

    pub fn token(&self, mention: &Mention) -> Option<TokenId> {
        self.token_indices.get(&mention.key).map(|index| TokenId::new(index + 1))
    }

    pub fn rule(&self, mention: &Mention) -> Option<RuleId> {
        self.rules.get_index_of(&mention.key).map(RuleId::new)
    }

    pub fn symbol(&self, mention: &Mention) -> Option<Symbol> {
        self.token(mention).map(Symbol::Token).or(self.rule(mention).map(Symbol::Rule))
    }

    fn declare(&mut self, mention: &Mention) -> usize {
        let is_error = |key: &Key| matches!(key, Key::Name(name) if name == "YYerror");
        let key =
            if is_error(&mention.key) { Key::Name("error".into()) } else { mention.key.clone() };
        let index = *self.token_indices.entry(key.clone()).or_insert(self.tokens.len());
        self.token_indices.insert(mention.key.clone(), index);
        if index == self.tokens.len() {
            let mut names = TokenNames::default();
            match key {
                Key::Name(name) => (names.is_end, names.name) = (name == "YYEOF", Some(name)),
                Key::Char(text) | Key::String(text) => names.literal = Some(text),
            }
            let declaration = mention.range.clone();
            self.tokens.push(Token { names, declaration, first_use: None, precedence: None });
        }
        index
    }

    fn declare_tokens(&mut self, text: &str, file: &File, findings: &mut Findings) {
        for declaration in &file.tokens {
            let index = self.declare(&declaration.token);
            let names = &mut self.tokens[index].names;
            names.is_end |= declaration.is_end;
            if let Some(alias) = &declaration.alias {
                names.alias.get_or_insert(alias.clone());
                self.token_indices.entry(Key::String(alias.clone())).or_insert(index);
            }
        }
        for (level, (associativity, tokens)) in (0..).zip(&file.levels) {
            for token in tokens {
                let index = self.declare(token);
                let precedence = Precedence::new(level, *associativity);
                if self.tokens[index].precedence.replace(precedence).is_some() {
                    let name = &text[token.range.clone()];
                    findings
                        .error(token.range.clone(), format!("`{name}` already has a precedence"));
                }
            }
        }
        for token in file.alternatives.iter().flat_map(|alternative| &alternative.precedence) {
            self.declare(token);
        }
    }

    fn check_uses(&mut self, text: &str, file: &File, findings: &mut Findings) {
        let mut undefined = HashSet::new();
        for element in file.alternatives.iter().flat_map(|alternative| &alternative.elements) {
            let Element::Symbol(mention) = element else { continue };
            let is_literal = !matches!(mention.key, Key::Name(_));
            if is_literal || is_predefined(&mention.key, file) || self.token(mention).is_some() {
                let index = self.declare(mention);
                self.tokens[index].first_use.get_or_insert(mention.range.clone());
            } else if self.rule(mention).is_none() && undefined.insert(&mention.key) {
                let name = &text[mention.range.clone()];
                let error =
                    findings.error_at(mention.range.clone(), format!("`{name}` is not defined"));
                findings.push(error.help(format!("give it rules, or declare it: `%token {name}`")));
            }
        }
        for start in file.starts.iter().filter(|start| self.rule(start).is_none()) {
            let name = &text[start.range.clone()];
            findings.error(start.range.clone(), format!("the start symbol `{name}` has no rules"));
        }
    }
}

fn is_predefined(key: &Key, file: &File) -> bool {
    file.grmtools.is_none()
        && matches!(key, Key::Name(name) if ["error", "YYerror", "YYEOF", "YYUNDEF"].contains(&name.as_str()))
}
