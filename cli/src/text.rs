//! Small pieces of plain-text layout.

use sentential_core::diagnostic::names;
use sentential_core::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId, TokenSet};
use sentential_core::lr::Item;
use std::collections::HashSet;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// A wider cell does not widen its column, so one huge set cannot push all the others away.
const MAX_ALIGNED_WIDTH: usize = 48;

pub fn width(text: &str) -> usize {
    text.width()
}

/// `1 rule`, `2 rules`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `text` with escapes for whatever could steer a terminal, end a line or reorder what follows.
pub fn printable(text: &str) -> String {
    let mut result = String::new();
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            result.extend(c.escape_default());
        } else {
            result.push(c);
        }
    }
    result
}

/// The names of `symbols`, or `ε`.
pub fn symbols(grammar: &Grammar, symbols: &[Symbol]) -> String {
    if symbols.is_empty() {
        return "ε".to_owned();
    }
    symbols.iter().map(|&symbol| grammar.name(symbol)).collect::<Vec<_>>().join(" ")
}

/// `A → b !c D`, with the names that the tables have.
pub fn production(grammar: &Grammar, id: ProductionId) -> String {
    spell(grammar, id, |symbol| grammar.name(symbol).to_owned())
}

/// The same where no table is in view, so that a copy of a rule has the name of its original.
pub fn written_production(grammar: &Grammar, id: ProductionId) -> String {
    spell(grammar, id, |symbol| names::written(grammar, symbol).to_owned())
}

fn spell(grammar: &Grammar, id: ProductionId, name: impl Fn(Symbol) -> String) -> String {
    let words = names::right_side(grammar, id, &name);
    let right = if words.is_empty() { "ε".to_owned() } else { words.join(" ") };
    format!("{} → {right}", name(grammar.production(id).rule.into()))
}

/// `A → b • !c D`.
pub fn item(grammar: &Grammar, item: &Item) -> String {
    let Some(id) = item.production else { return item.describe(grammar) };
    let mut words = grammar.spelled_symbols(id);
    let passed = names::restrictions(grammar, id).filter(|&(position, _)| position < item.dot);
    words.insert(item.dot + passed.count(), "•");
    format!("{} → {}", grammar.name(item.rule), words.join(" "))
}

pub fn tokens(grammar: &Grammar, set: &TokenSet) -> String {
    set.iter().map(|token| grammar.name(token)).collect::<Vec<_>>().join(" ")
}

/// Writes rows of equal length with their columns lined up.
pub fn columns(out: &mut dyn Write, rows: &[Vec<String>]) -> io::Result<()> {
    let widths = column_widths(rows);
    for row in rows {
        let mut line = String::new();
        for (cell, column) in row.iter().zip(&widths) {
            line += cell;
            line += &" ".repeat(column.saturating_sub(width(cell)) + 2);
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

pub fn column_widths(rows: &[Vec<String>]) -> Vec<usize> {
    let widest = |column: usize| {
        let widths = rows.iter().map(|row| width(&row[column]));
        widths.filter(|&width| width <= MAX_ALIGNED_WIDTH).max().unwrap_or(0)
    };
    (0..rows.first().map_or(0, Vec::len)).map(widest).collect()
}

/// `text` as one word, with a name for each punctuation mark. It may be empty.
pub fn as_word(text: &str) -> String {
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
    spaced.split_whitespace().collect::<Vec<_>>().join("_")
}

/// Hands out names that differ from each other.
#[derive(Default)]
pub struct Names(HashSet<String>);

impl Names {
    pub fn reserve<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        self.0.extend(names.into_iter().map(str::to_owned));
    }

    /// `wanted`, or if that is taken a numbered variant. Closing quotes and brackets stay last.
    pub fn claim(&mut self, wanted: &str) -> String {
        let (stem, end) = wanted.split_at(wanted.trim_end_matches(['>', '"', '\'']).len());
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{stem}_{number}{end}");
        }
        name
    }
}

/// The rules that have productions. One that was expanded in place has none.
pub fn rules(grammar: &Grammar) -> impl Iterator<Item = RuleId> {
    grammar.rules().filter(|&rule| !grammar.alternatives(rule).is_empty())
}

/// The tokens without the further columns that they have for their gaps.
pub fn base_tokens(grammar: &Grammar) -> impl Iterator<Item = TokenId> {
    grammar.tokens().filter(|&token| grammar.columns().base(token) == token)
}

/// The tokens in the order of a textbook's columns.
pub fn tokens_end_last(grammar: &Grammar) -> impl Iterator<Item = TokenId> + Clone + use<> {
    grammar.tokens().skip(1).chain([TokenId::END])
}
