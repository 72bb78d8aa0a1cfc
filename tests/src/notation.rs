//! A compact notation for test grammars: `left + -; E -> E + E | - E %prec * | ( E ) | id | ε`.
//!
//! Words are parted by blanks, and statements by a `;` at the end of a word. A word is a rule if it
//! stands before a `->`, and else a token. The first rule is the start, unless `start A B` says
//! otherwise. An alternative may end in `%prec TOKEN`, `%shift` or `%reduce`.

use sentential_core::diagnostic::Site;
use sentential_core::diagnostic::origins::{
    Origins, ProductionOrigin, RuleKind, RuleOrigin, TokenOrigin,
};
use sentential_core::grammar::{
    Associativity, Grammar, Precedence, Prefer, ProductionId, RuleId, Symbol, TokenId,
};
use std::collections::BTreeMap;

const ASSOCIATIVITIES: [(&str, Associativity); 4] = [
    ("left", Associativity::Left),
    ("right", Associativity::Right),
    ("nonassoc", Associativity::NonAssoc),
    ("precedence", Associativity::Unspecified),
];

/// Reads a grammar. Panics if `text` is not in the notation.
pub fn grammar(text: &str) -> Grammar {
    let statements: Vec<Vec<&str>> =
        text.split(';').map(|statement| statement.split_whitespace().collect()).collect();
    let mut reader = Reader { grammar: Grammar::new(), symbols: BTreeMap::new() };
    for words in &statements {
        if let [name, "->", ..] = words[..] {
            reader.symbols.entry(name).or_insert_with(|| reader.grammar.add_rule(name).into());
        }
    }
    for (level, words) in (0..).zip(&statements) {
        reader.statement(level, words);
    }
    if reader.grammar.starts().is_empty() {
        reader.grammar.add_start(RuleId::new(0));
    }
    reader.grammar
}

struct Reader<'a> {
    grammar: Grammar,
    symbols: BTreeMap<&'a str, Symbol>,
}

impl<'a> Reader<'a> {
    fn statement(&mut self, level: u32, words: &[&'a str]) {
        match words {
            [] => {}
            [name, "->", body @ ..] => {
                let rule = self.rule(name);
                body.split(|&word| word == "|").for_each(|words| _ = self.alternative(rule, words));
            }
            ["start", names @ ..] => {
                for name in names {
                    self.grammar.add_start(self.rule(name));
                }
            }
            ["token", names @ ..] => names.iter().for_each(|name| _ = self.token(name)),
            [keyword, names @ ..] => {
                let line = ASSOCIATIVITIES.iter().find(|line| line.0 == *keyword);
                let (_, associativity) = line.unwrap_or_else(|| panic!("bad statement {words:?}"));
                for name in names {
                    let token = self.token(name);
                    self.grammar
                        .set_precedence(token, Some(Precedence::new(level, *associativity)));
                }
            }
        }
    }

    fn alternative(&mut self, rule: RuleId, words: &[&'a str]) -> ProductionId {
        match words {
            [rest @ .., "%prec", name] => {
                let (id, token) = (self.alternative(rule, rest), self.token(name));
                self.grammar.set_precedence_token(id, Some(token));
                id
            }
            [rest @ .., word @ ("%shift" | "%reduce")] => {
                let prefer = if *word == "%shift" { Prefer::Shift } else { Prefer::Reduce };
                let id = self.alternative(rule, rest);
                self.grammar.set_prefer(id, Some(prefer));
                id
            }
            _ => {
                let names = words.iter().filter(|&&word| word != "ε");
                let symbols: Vec<Symbol> = names.map(|name| self.symbol(name)).collect();
                self.grammar.add_production(rule, symbols)
            }
        }
    }

    fn symbol(&mut self, name: &'a str) -> Symbol {
        *self.symbols.entry(name).or_insert_with(|| self.grammar.add_token(name).into())
    }

    fn token(&mut self, name: &'a str) -> TokenId {
        let Symbol::Token(token) = self.symbol(name) else { panic!("`{name}` is a rule") };
        token
    }

    fn rule(&self, name: &str) -> RuleId {
        let Some(&Symbol::Rule(rule)) = self.symbols.get(name) else { panic!("no rule `{name}`") };
        rule
    }
}

/// The tokens named by the words of `text`.
pub fn tokens(grammar: &Grammar, text: &str) -> Vec<TokenId> {
    let token = |name| grammar.tokens().find(|&token| grammar.name(token) == name);
    let words = text.split_whitespace();
    words.map(|name| token(name).unwrap_or_else(|| panic!("no token `{name}`"))).collect()
}

pub fn rule(grammar: &Grammar, name: &str) -> RuleId {
    let Some(Symbol::Rule(rule)) = grammar.find(name) else { panic!("no rule `{name}`") };
    rule
}

/// The names of `symbols`, parted by blanks.
pub fn spell<S: Into<Symbol>>(grammar: &Grammar, symbols: impl IntoIterator<Item = S>) -> String {
    symbols.into_iter().map(|symbol| grammar.name(symbol)).collect::<Vec<_>>().join(" ")
}

/// `E -> E + T`.
pub fn spell_production(grammar: &Grammar, production: ProductionId) -> String {
    let production = grammar.production(production);
    let right = spell(grammar, production.symbols.iter().copied());
    format!("{} -> {}", grammar.name(production.rule), if right.is_empty() { "ε" } else { &right })
}

/// The whole grammar in the notation, so that a failing random case can be pasted into a test.
pub fn write(grammar: &Grammar) -> String {
    let mut statements =
        vec![format!("start {}", spell(grammar, grammar.starts().iter().copied()))];
    for (keyword, tokens) in precedence_lines(grammar) {
        statements.push(format!("{keyword} {}", spell(grammar, tokens)));
    }
    for id in grammar.productions() {
        let (production, mut text) = (grammar.production(id), spell_production(grammar, id));
        if let Some(token) = overridden_precedence(grammar, id) {
            text += &format!(" %prec {}", grammar.name(token));
        }
        if let Some(prefer) = production.prefer {
            text += if prefer == Prefer::Shift { " %shift" } else { " %reduce" };
        }
        statements.push(text);
    }
    statements.join("; ")
}

/// The keyword and the tokens of each level, loosest first.
pub fn precedence_lines(grammar: &Grammar) -> Vec<(&'static str, Vec<TokenId>)> {
    let mut lines = BTreeMap::new();
    for token in grammar.tokens() {
        let Some(precedence) = grammar.precedence(token) else { continue };
        let line = ASSOCIATIVITIES.iter().find(|line| line.1 == precedence.associativity);
        let keyword = line.expect("a known associativity").0;
        lines.entry(precedence.level).or_insert((keyword, Vec::new())).1.push(token);
    }
    lines.into_values().collect()
}

/// The token that gives `production` its precedence, unless that is its last one.
pub fn overridden_precedence(grammar: &Grammar, production: ProductionId) -> Option<TokenId> {
    let production = grammar.production(production);
    let last = production.symbols.iter().rfind(|symbol| matches!(symbol, Symbol::Token(_)));
    production.precedence_token.filter(|&token| last != Some(&Symbol::Token(token)))
}

/// Origins in which each production is an arm of its own, whose site is the production's index.
pub fn origins(grammar: &Grammar) -> Origins {
    let mut sites = (0..).map(Site);
    let mut site = || sites.next().expect("an endless range");
    let mut origins = Origins::default();
    for _ in grammar.productions() {
        origins.productions.push(ProductionOrigin { site: site(), prefer_site: None });
    }
    for (id, origin) in grammar.productions().zip(&mut origins.productions) {
        origin.prefer_site = grammar.production(id).prefer.map(|_| site());
    }
    for _ in grammar.rules() {
        origins.rules.push(RuleOrigin { site: site(), kind: RuleKind::Named });
    }
    for token in grammar.tokens() {
        let precedence_site = grammar.precedence(token).map(|_| site());
        origins.tokens.push(TokenOrigin { site: site(), precedence_site });
    }
    origins
}
