//! Gives each name its rule or token, and reads the declarations.

use super::lexeme::{Kind, Lexeme};
use super::lint::nearest;
use super::split::Statements;
use super::{Details, Spelling, classes};
use crate::read::written::Term;
use crate::read::{Findings, Model};
use indexmap::IndexMap;
use regex_syntax::hir::ClassUnicode;
use sentential_core::diagnostic::Site;
use sentential_core::grammar::{Associativity, Precedence, RuleId, Symbol, TokenId};
use std::collections::HashMap;

pub struct Symbols<'f> {
    pub model: Model,
    pub details: Details,
    pub findings: &'f mut Findings,
    /// By their spelling.
    pub rules: IndexMap<String, RuleId>,
    /// By their name, without angle brackets.
    names: HashMap<String, RuleId>,
    tokens: HashMap<String, TokenId>,
    /// The disjoint parts of the file's classes, and of its tokens of one character.
    parts: Vec<ClassUnicode>,
}

impl<'f> Symbols<'f> {
    pub fn new(mut model: Model, statements: &Statements, findings: &'f mut Findings) -> Self {
        let (mut rules, mut names) = (IndexMap::new(), HashMap::new());
        for name in statements.rules.iter().map(|rule| &rule.name) {
            if !rules.contains_key(&name.text) {
                let rule = model.add_rule(&name.text, findings.site(name.range.clone()));
                rules.insert(name.text.clone(), rule);
                names.entry(name.name().to_owned()).or_insert(rule);
            }
        }
        let details = Details { tokens: vec![Spelling::Literal(String::new())] };
        let (tokens, parts) = (HashMap::new(), Vec::new());
        let mut symbols = Self { model, details, findings, rules, names, tokens, parts };
        if statements.lexemes().any(|it| matches!(it.kind, Kind::Class(_))) {
            symbols.split_classes(statements);
        }
        symbols
    }

    fn split_classes(&mut self, statements: &Statements) {
        let class = |lexeme: &Lexeme| match (&lexeme.kind, lexeme.character()) {
            (Kind::Class(class), _) => Some(class.clone()),
            (_, Some(only)) if matches!(self.symbol(lexeme)?, Symbol::Token(_)) => {
                Some(classes::between(only, only))
            }
            _ => None,
        };
        self.parts = classes::disjoint_parts(statements.lexemes().filter_map(class));
    }

    pub fn fail<T>(&mut self, lexeme: &Lexeme, message: &str) -> Option<T> {
        let error = self.findings.error_at(lexeme.range.clone(), message);
        self.findings.push(error.help(format!("if it is a token, write {:?}", lexeme.text)));
        None
    }

    pub fn term(&mut self, lexeme: &Lexeme) -> Option<Term> {
        let Kind::Class(class) = &lexeme.kind else { return self.symbol(lexeme).map(Term::Symbol) };
        let site = self.findings.site(lexeme.range.clone());
        let within =
            self.parts.iter().filter(|part| classes::contains(class, part.ranges()[0].start()));
        let parts: Vec<ClassUnicode> = within.cloned().collect();
        Some(Term::Class(
            lexeme.text.clone(),
            parts.iter().map(|part| self.part(part, site)).collect(),
        ))
    }

    fn part(&mut self, part: &ClassUnicode, site: Site) -> TokenId {
        if let Some(text) = part.literal().and_then(|bytes| String::from_utf8(bytes).ok()) {
            return self.declare(&format!("{text:?}"), Spelling::Literal(text), site);
        }
        let (regex, known) = (classes::spell(part), self.tokens.len());
        let token = self.declare(&regex, Spelling::Class(regex.clone()), site);
        if self.tokens.len() > known {
            let members = ('\0'..='ÿ').filter(|&member| classes::contains(part, member));
            self.model.words.extend(members.map(|member| (member.into(), token)));
        }
        token
    }

    fn rule(&self, lexeme: &Lexeme) -> Option<RuleId> {
        let by_name = || self.names.get(lexeme.name()).filter(|_| lexeme.kind == Kind::Angled);
        self.rules.get(&lexeme.text).or_else(by_name).copied()
    }

    fn symbol(&mut self, lexeme: &Lexeme) -> Option<Symbol> {
        let text = lexeme.value().to_owned();
        let spelling = match (&lexeme.kind, self.rule(lexeme)) {
            (Kind::Bare | Kind::Angled, Some(rule)) => return Some(rule.into()),
            (Kind::Angled, None) => return self.undefined(lexeme),
            (Kind::Bare, None) if lexeme.is_word() => Spelling::Word(text),
            (Kind::Bare | Kind::Quoted(_), _) => Spelling::Literal(text),
            (Kind::Special, _) => Spelling::Special(text.trim_matches(['?', ' ']).to_owned()),
            (Kind::Unclosed, _) => return self.fail(lexeme, "this quote is never closed"),
            (Kind::Arrow, _) => {
                return self.fail(lexeme, "a rule begins on a new line, or after `;`");
            }
            _ => return self.fail(lexeme, "expected a symbol"),
        };
        let site = self.findings.site(lexeme.range.clone());
        // A bare `$` would look like the end of input, and `#x20` is read only in EBNF.
        let is_respelled = lexeme.text == "$" || lexeme.text.starts_with("#x");
        let name = if is_respelled { format!("{:?}", lexeme.value()) } else { lexeme.text.clone() };
        Some(self.declare(&name, spelling, site).into())
    }

    fn declare(&mut self, name: &str, spelling: Spelling, site: Site) -> TokenId {
        *self.tokens.entry(spelling.text().to_owned()).or_insert_with(|| {
            let token = self.model.add_token(name, spelling.text(), site);
            self.model.words.push((spelling.text().to_owned(), token));
            self.details.tokens.push(spelling);
            token
        })
    }

    fn undefined<T>(&mut self, name: &Lexeme) -> Option<T> {
        let error =
            self.findings.error_at(name.range.clone(), format!("`{}` has no rule", name.text));
        let rules = self.rules.keys().map(|rule| (rule.as_str(), rule));
        self.findings.push(error.help(match nearest(&name.text, rules) {
            Some(rule) => format!("did you mean `{rule}`?"),
            None => format!("give it one; a token is written `{0}` or {0:?}", name.name()),
        }));
        None
    }

    pub fn token(&mut self, lexeme: &Lexeme) -> Option<TokenId> {
        match self.symbol(lexeme)? {
            Symbol::Token(token) => Some(token),
            Symbol::Rule(_) => self.fail(lexeme, "only a token can have a precedence"),
        }
    }

    pub fn declaration(&mut self, level: u32, line: &[Lexeme]) {
        let associativity = match line[0].text.as_str() {
            "%start" => return line[1..].iter().for_each(|name| self.start(name)),
            "%left" => Associativity::Left,
            "%right" => Associativity::Right,
            "%nonassoc" => Associativity::NonAssoc,
            _ => Associativity::Unspecified,
        };
        for lexeme in &line[1..] {
            let Some(token) = self.token(lexeme) else { continue };
            if self.model.grammar.precedence(token).is_some() {
                let message = format!("`{}` already has a precedence", lexeme.text);
                self.findings.error(lexeme.range.clone(), message);
            }
            self.model.grammar.set_precedence(token, Some(Precedence::new(level, associativity)));
        }
    }

    fn start(&mut self, name: &Lexeme) {
        if let Some(rule) = self
            .rules
            .get(name.value())
            .copied()
            .or_else(|| self.rule(name))
            .or_else(|| self.undefined(name))
        {
            self.model.grammar.add_start(rule);
        }
    }
}
