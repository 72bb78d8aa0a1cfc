//! Writes a grammar as BNF that reads back as the same grammar.

use super::lexeme::Kind;
use super::quotes::{QUOTES, quoted};
use super::scan::is_single;
use crate::source::Source;
use crate::text::{Names, as_word, width};
use sentential_core::grammar::{Grammar, RuleId, Symbol};
use std::collections::HashSet;
use std::io::{self, Write};

/// A longer rule has a line for each alternative.
const LINE_WIDTH: usize = 80;

pub fn write(out: &mut dyn Write, grammar: &Grammar) -> io::Result<()> {
    let mut text = Vec::new();
    write_rules(&mut text, grammar, true)?;
    // Bare brackets and signs may happen to stand as they would in EBNF.
    match super::is_plain(&Source::new("", String::from_utf8_lossy(&text).into_owned())) {
        true => out.write_all(&text),
        false => write_rules(out, grammar, false),
    }
}

fn write_rules(out: &mut dyn Write, grammar: &Grammar, has_bare_marks: bool) -> io::Result<()> {
    let mut names = Names::default();
    let token = |id| {
        // Quotes do not tell two tokens apart here, so it is their text that must differ.
        let name = token_name(grammar.name(id), has_bare_marks);
        let text =
            quoted(&name).filter(|_| name.starts_with(QUOTES)).map_or(name.clone(), |it| it.0);
        match names.claim(&text) {
            unique if unique == text || text.is_empty() => name,
            unique => in_quotes(&unique),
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

fn token_name(name: &str, has_bare_marks: bool) -> String {
    let is_quoted = name.chars().count() > 2 && name.starts_with(QUOTES);
    let may_be_bare = has_bare_marks || name.starts_with(char::is_alphanumeric);
    if is_quoted || (may_be_bare && is_single(name, Kind::Bare)) {
        return name.to_owned();
    }
    in_quotes(name)
}

fn in_quotes(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n"))
}

/// Names such as `T_+`, `$@1` and `<list>'` are respelled with words.
fn rule_name(name: &str) -> String {
    let is_word = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
    if (is_word && is_single(name, Kind::Bare)) || is_single(name, Kind::Angled) {
        return name.to_owned();
    }
    let name = if is_word { &name.replace('-', "_") } else { name };
    let (stem, primes) = name.split_at(name.trim_end_matches('\'').len());
    let spelled = match stem.strip_prefix('{') {
        Some(repeated) => format!("many_{}", spell(&repeated.replace('}', " "))),
        None if stem.starts_with('[') => format!("maybe_{}", spell(&stem.replace(['[', ']'], " "))),
        None if stem.starts_with("( ") => format!("group_{}", spell(&stem[1..].replace(" )", " "))),
        None => spell(&stem.replace("$@", "action_").replace(['"', '\''], " ")),
    };
    if stem.starts_with('<') {
        let inside = stem.replace(['<', '>'], "");
        return format!("<{}{primes}>", spell(&inside));
    }
    spelled + primes
}

fn spell(text: &str) -> String {
    let word = as_word(text);
    if is_single(&word, Kind::Bare) { word } else { format!("rule_{word}") }
}
