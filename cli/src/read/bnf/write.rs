//! Writes a grammar as BNF that reads back as the same grammar.

use super::scan::{Kind, is_single};
use crate::text::{Names, width};
use sentential_core::grammar::{Grammar, RuleId, Symbol};
use std::collections::HashSet;
use std::io::{self, Write};

/// A longer rule has a line for each alternative.
const LINE_WIDTH: usize = 80;

pub fn write(out: &mut dyn Write, grammar: &Grammar) -> io::Result<()> {
    let mut names = Names::default();
    let token = |id| {
        // Quotes do not tell two tokens apart here, so it is their text that must differ.
        let name = token_name(grammar.name(id));
        let text = name.trim_matches(['"', '\'']);
        match names.claim(text) {
            unique if unique == text || text.is_empty() => name,
            unique => format!("\"{unique}\""),
        }
    };
    let tokens: Vec<String> = grammar.tokens().skip(1).map(token).collect();
    let rules: Vec<String> =
        grammar.rules().map(|rule| names.claim(&rule_name(grammar.name(rule)))).collect();
    let name = |symbol: &Symbol| match symbol {
        Symbol::Token(token) => tokens[token.index() - 1].as_str(),
        Symbol::Rule(rule) => rules[rule.index()].as_str(),
    };
    if grammar.starts() != [RuleId::new(0)] {
        let starts: Vec<&str> = grammar.starts().iter().map(|&start| name(&start.into())).collect();
        writeln!(out, "%start {}", starts.join(" "))?;
    }
    let bodies = grammar.productions().flat_map(|id| &grammar.production(id).symbols);
    let used: HashSet<Symbol> =
        bodies.copied().chain(grammar.starts().iter().map(|&start| start.into())).collect();
    let is_shown =
        |&rule: &RuleId| !grammar.alternatives(rule).is_empty() || used.contains(&rule.into());
    for rule in grammar.rules().filter(is_shown) {
        let body = |&production| match grammar.production(production).symbols.as_slice() {
            [] => "ε".to_owned(),
            symbols => symbols.iter().map(name).collect::<Vec<_>>().join(" "),
        };
        let bodies: Vec<String> = grammar.alternatives(rule).iter().map(body).collect();
        let (head, mut line) = (&rules[rule.index()], bodies.join(" | "));
        if width(head) + width(" -> ") + width(&line) > LINE_WIDTH {
            line = bodies.join(&format!("\n{}  | ", " ".repeat(width(head))));
        }
        // With no rule the name would be a token. This one derives nothing, as it should.
        writeln!(out, "{head} -> {}", if bodies.is_empty() { head } else { &line })?;
    }
    Ok(())
}

fn token_name(name: &str) -> String {
    let is_quoted = name.len() > 2 && name.starts_with(['"', '\'', '“', '‘']);
    if is_quoted || (name != ";" && is_single(name, Kind::Bare)) {
        return name.to_owned();
    }
    format!("\"{}\"", name.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n"))
}

/// Names such as `T_+`, `$@1` and `<list>'` are respelled with words.
fn rule_name(name: &str) -> String {
    let is_word = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
    if (is_word && is_single(name, Kind::Bare)) || is_single(name, Kind::Angled) {
        return name.to_owned();
    }
    let (stem, primes) = name.split_at(name.trim_end_matches('\'').len());
    let spelled = match stem.strip_prefix('{') {
        Some(repeated) => format!("many_{}", spell(&repeated.replace('}', " "))),
        None => spell(&stem.replace("$@", "action_").replace(['"', '\''], " ")),
    };
    if stem.starts_with('<') {
        let inside = stem.replace(['<', '>'], "");
        return format!("<{}{primes}>", spell(&inside));
    }
    spelled + primes
}

/// `text` as one word, with a name for each punctuation mark.
fn spell(text: &str) -> String {
    const MARKS: &str = "+plus -minus *star /slash =eq <lt >gt (lparen )rparen [lbracket ]rbracket \
        {lbrace }rbrace ,comma ;semi :colon .dot !bang ?query &amp |bar ^caret %percent @at #hash \
        ~tilde $dollar \\backslash";
    let mut spaced = String::new();
    for character in text.chars() {
        match MARKS.split(' ').find(|mark| mark.starts_with(character)) {
            _ if character.is_alphanumeric() => spaced.push(character),
            Some(mark) => spaced += &format!(" {} ", &mark[1..]),
            None => spaced.push(' '),
        }
    }
    let word = spaced.split_whitespace().collect::<Vec<_>>().join("_");
    if is_single(&word, Kind::Bare) { word } else { format!("rule_{word}") }
}
