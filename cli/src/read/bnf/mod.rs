//! Textbook BNF: whatever has a rule is a rule, and everything else is a token.

mod scan;
mod split;
pub mod write;

use super::{Findings, Model};
use crate::source::Source;
use scan::{Kind, Lexeme};
use sentential_core::diagnostic::Diagnostic;
use sentential_core::diagnostic::origins::RuleKind;
use sentential_core::grammar::{Associativity, Precedence, RuleId, Symbol, TokenId};
use sentential_core::machine::options::Algorithm;
use std::collections::HashMap;
use std::ops::Range;

/// The deepest nesting of `{ }`.
const MAX_NESTING: usize = 64;

pub fn read(source: &Source, findings: &mut Findings) -> Option<Model> {
    let lexemes = scan::scan(source, findings)?;
    let statements = split::split(&lexemes, findings)?;
    let Some(first) = statements.rules.first() else {
        findings.error(0..0, "this file has no rules");
        return None;
    };
    let mut model = Model::new(source, Algorithm::default());
    model.options.algorithm_site = findings.site(first[0].range.clone());
    let (rules, tokens) = (HashMap::new(), HashMap::new());
    let mut reader = Reader { model, findings, rules, tokens };
    for name in statements.rules.iter().map(|rule| &rule[0]) {
        if !reader.rules.contains_key(name.text) {
            let rule = reader.model.add_rule(name.text, reader.findings.site(name.range.clone()));
            reader.rules.insert(name.text.to_owned(), rule);
        }
    }
    for rule in &statements.rules {
        reader.rule(rule);
    }
    for (level, line) in (0..).zip(&statements.declarations) {
        reader.declaration(level, line);
    }
    if reader.model.grammar.starts().is_empty() {
        reader.model.grammar.add_start(RuleId::new(0));
    }
    (!reader.findings.has_errors()).then_some(reader.model)
}

struct Reader<'a> {
    model: Model,
    findings: &'a mut Findings,
    /// Repetitions are here too, so that equal ones share a rule.
    rules: HashMap<String, RuleId>,
    tokens: HashMap<String, TokenId>,
}

struct Alternative {
    symbols: Vec<Symbol>,
    precedence: Option<TokenId>,
    range: Range<usize>,
}

impl Reader<'_> {
    fn rule(&mut self, lexemes: &[Lexeme]) {
        let (rule, mut at) = (self.rules[lexemes[0].text], 1);
        for alternative in self.alternatives(lexemes, &mut at, 0).unwrap_or_default() {
            self.add(rule, alternative);
        }
    }

    fn add(&mut self, rule: RuleId, Alternative { symbols, precedence, range }: Alternative) {
        let production = self.model.add_production(rule, symbols, self.findings.site(range));
        if precedence.is_some() {
            self.model.grammar.set_precedence_token(production, precedence);
        }
    }

    fn fail<T>(&mut self, lexeme: &Lexeme, message: &str) -> Option<T> {
        let error = self.findings.error_at(lexeme.range.clone(), message);
        self.findings.push(error.help(format!(r#"if it is a token, write "{}""#, lexeme.text)));
        None
    }

    /// Reads from the arrow or the `{` at `at` to the end of the rule or the matching `}`.
    fn alternatives(
        &mut self,
        lexemes: &[Lexeme],
        at: &mut usize,
        depth: usize,
    ) -> Option<Vec<Alternative>> {
        let opener = &lexemes[*at];
        if depth > MAX_NESTING {
            return self.fail(opener, &format!("`{{ }}` is nested more than {MAX_NESTING} deep"));
        }
        let mut alternatives = Vec::new();
        loop {
            alternatives.push(self.alternative(lexemes, at, depth)?);
            match lexemes.get(*at) {
                Some(next) if next.kind == Kind::Bar => {}
                Some(close) if depth == 0 => return self.fail(close, "this `}` closes nothing"),
                None if depth > 0 => return self.fail(opener, "this `{` is never closed"),
                _ => return Some(alternatives),
            }
        }
    }

    /// Reads from the lexeme after `at` up to a `|`, a `}` or the end.
    fn alternative(
        &mut self,
        lexemes: &[Lexeme],
        at: &mut usize,
        depth: usize,
    ) -> Option<Alternative> {
        let (mut symbols, mut precedence) = (Vec::new(), None);
        *at += 1;
        let first = *at;
        while let Some(lexeme) = lexemes.get(*at) {
            match lexeme.kind {
                Kind::Bar | Kind::Close => break,
                Kind::Empty => {}
                Kind::Open => symbols.push(self.repetition(lexemes, at, depth + 1)?.into()),
                Kind::Arrow => {
                    return self.fail(lexeme, "a rule begins on a new line, or after `;`");
                }
                Kind::Directive if lexeme.text == "%prec" && *at + 1 < lexemes.len() => {
                    *at += 1;
                    precedence = Some(self.token(&lexemes[*at])?);
                }
                _ => symbols.push(self.symbol(lexeme)?),
            }
            *at += 1;
        }
        let range = lexemes[first.min(*at - 1)].range.start..lexemes[*at - 1].range.end;
        Some(Alternative { symbols, precedence, range })
    }

    /// `{ α | β }` is `R → α R | β R | ε`. Recursion on the right suits both LL and LR.
    fn repetition(&mut self, lexemes: &[Lexeme], at: &mut usize, depth: usize) -> Option<RuleId> {
        let open = *at;
        let alternatives = self.alternatives(lexemes, at, depth)?;
        let words: Vec<&str> = lexemes[open..=*at].iter().map(|lexeme| lexeme.text).collect();
        let (name, range) = (words.join(" "), lexemes[open].range.start..lexemes[*at].range.end);
        if let Some(&rule) = self.rules.get(&name) {
            return Some(rule);
        }
        let rule = self.model.add_rule(&name, self.findings.site(range.clone()));
        self.model.origins.rules[rule.index()].kind = RuleKind::List;
        self.rules.insert(name, rule);
        for mut alternative in alternatives {
            alternative.symbols.push(rule.into());
            self.add(rule, alternative);
        }
        self.add(rule, Alternative { symbols: Vec::new(), precedence: None, range });
        Some(rule)
    }

    fn symbol(&mut self, lexeme: &Lexeme) -> Option<Symbol> {
        let text = match (&lexeme.kind, self.rules.get(lexeme.text)) {
            (Kind::Bare | Kind::Angled, Some(&rule)) => return Some(rule.into()),
            (Kind::Angled, None) => {
                return self.fail(lexeme, &format!("`{}` has no rule", lexeme.text));
            }
            (Kind::Bare, None) => lexeme.text,
            (Kind::Quoted(text), _) => text,
            _ => return self.fail(lexeme, "expected a symbol"),
        };
        if let Some(&token) = self.tokens.get(text) {
            return Some(token.into());
        }
        // A bare `$` would look like the end of input.
        let name = if lexeme.text == "$" { r#""$""# } else { lexeme.text };
        let site = self.findings.site(lexeme.range.clone());
        let token = self.model.add_token(name, site);
        self.model.words.push((text.to_owned(), token));
        self.tokens.insert(text.to_owned(), token);
        if lexeme.kind == Kind::Bare && self.looks_run_together(text) {
            let warning = Diagnostic::warning(site, format!("`{text}` is read as one token"));
            self.findings.push(warning.help("put blanks between symbols, or quote the token"));
        }
        Some(token.into())
    }

    /// Books write `aSb` for `a S b`. An all-capital word counts only if each letter is a rule.
    fn looks_run_together(&self, word: &str) -> bool {
        let is_rule = |letter: char| self.rules.contains_key(letter.to_string().as_str());
        word.contains(char::is_uppercase) && word.chars().filter(|c| c.is_uppercase()).all(is_rule)
    }

    fn token(&mut self, lexeme: &Lexeme) -> Option<TokenId> {
        match self.symbol(lexeme)? {
            Symbol::Token(token) => Some(token),
            Symbol::Rule(_) => self.fail(lexeme, "only a token can have a precedence"),
        }
    }

    fn declaration(&mut self, level: u32, line: &[Lexeme]) {
        let associativity = match line[0].text {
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
        match self.rules.get(name.text) {
            Some(&rule) => self.model.grammar.add_start(rule),
            None => self.findings.error(name.range.clone(), format!("`{}` has no rule", name.text)),
        }
    }
}
