//! The text of the imported grammar.

use super::{Import, last_token, names};
use crate::text::{printable, width};
use sentential_core::grammar::{Associativity, ProductionId, RuleId, TokenId};
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

const LINE_WIDTH: usize = 100;

impl Import<'_> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let file = Path::new(&self.source.name).file_name().unwrap_or_default().to_string_lossy();
        writeln!(out, "// Imported from {}. Left to do:", printable(&file))?;
        for note in &self.to_do {
            wrap(out, "// -", "//  ", note.split(' '))?;
            writeln!(out)?;
        }
        writeln!(out, "\nsentential::grammar! {{")?;
        self.write_struct(out)?;
        self.write_tokens(out)?;
        self.write_precedences(out)?;
        let grammar = &self.model.grammar;
        let mut rules: Vec<RuleId> = grammar.rules().collect();
        rules.sort_by_key(|&rule| grammar.alternatives(rule)[0]);
        rules.into_iter().try_for_each(|rule| self.write_rule(out, rule))?;
        writeln!(out, "}}")
    }

    fn write_struct(&self, out: &mut dyn Write) -> io::Result<()> {
        let conflicts = match self.conflicts {
            (0, 0) => String::new(),
            (shift, 0) => format!(", conflicts(shift_reduce = {shift})"),
            (0, reduce) => format!(", conflicts(reduce_reduce = {reduce})"),
            (shift, reduce) => {
                format!(", conflicts(shift_reduce = {shift}, reduce_reduce = {reduce})")
            }
        };
        writeln!(out, "    #[parser({}{conflicts})]", self.model.options.algorithm)?;
        writeln!(out, "    pub struct {};\n", names::struct_name(&self.model.name))
    }

    fn write_tokens(&self, out: &mut dyn Write) -> io::Result<()> {
        let tokens = &self.spellings.tokens;
        let begins_token = |blank: &char| {
            tokens.iter().flat_map(|token| &token.text).any(|text| text.starts_with(*blank))
        };
        let blanks: String = " \t\r\n".chars().filter(|blank| !begins_token(blank)).collect();
        if !blanks.is_empty() {
            writeln!(out, "    skip r\"[{}]+\";", blanks.escape_default())?;
        }
        for token in tokens.iter().filter(|token| token.is_stand_in) {
            if let Some(label) = &token.label {
                writeln!(out, "    #[name = {label:?}]")?;
            }
            let text = token.text.as_deref().unwrap_or_default();
            writeln!(out, "    token {} = {text:?};", token.spelling)?;
        }
        Ok(())
    }

    fn write_precedences(&self, out: &mut dyn Write) -> io::Result<()> {
        let grammar = &self.model.grammar;
        let mut levels: BTreeMap<u32, (Associativity, Vec<TokenId>)> = BTreeMap::new();
        for token in grammar.tokens() {
            if let Some(precedence) = grammar.precedence(token) {
                let level = levels
                    .entry(precedence.level)
                    .or_insert((precedence.associativity, Vec::new()));
                level.1.push(token);
            }
        }
        if !levels.is_empty() {
            writeln!(out)?;
        }
        for (associativity, tokens) in levels.into_values() {
            if tokens.iter().any(|&token| !self.deciding.contains(token)) {
                writeln!(out, "    #[allow(unused)]")?;
            }
            let keyword = match associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::NonAssoc => "nonassoc",
                _ => "precedence",
            };
            wrap(
                out,
                &format!("    {keyword}"),
                "       ",
                tokens.iter().map(|&token| self.spellings.of(token)),
            )?;
            writeln!(out, ";")?;
        }
        Ok(())
    }

    fn write_rule(&self, out: &mut dyn Write, rule: RuleId) -> io::Result<()> {
        let grammar = &self.model.grammar;
        let visibility = if grammar.starts().contains(&rule) { "pub " } else { "" };
        writeln!(out, "\n    {visibility}rule {} {{", self.spellings.of(rule))?;
        grammar.alternatives(rule).iter().try_for_each(|&id| self.write_arm(out, id))?;
        writeln!(out, "    }}")
    }

    fn write_arm(&self, out: &mut dyn Write, id: ProductionId) -> io::Result<()> {
        let grammar = &self.model.grammar;
        if let Some(action) = &self.details.productions[id.index()].action {
            self.write_action(out, action)?;
        }
        let production = grammar.production(id);
        let precedence =
            production.precedence_token.filter(|&token| Some(token) != last_token(grammar, id));
        let attribute = precedence.map(|token| format!("#[prec({})]", self.spellings.of(token)));
        let attributes = [attribute, self.weight(id)];
        let symbols = production.symbols.iter().map(|&symbol| self.spellings.of(symbol));
        let empty = production.symbols.is_empty().then_some("()");
        wrap(
            out,
            "       ",
            "           ",
            attributes.iter().flatten().map(String::as_str).chain(symbols).chain(empty),
        )?;
        writeln!(out, ",")
    }

    /// A line comment ends only at a line end, and `printable` leaves none. The blank after the
    /// slashes keeps it from being a doc comment.
    fn write_action(&self, out: &mut dyn Write, action: &Range<usize>) -> io::Result<()> {
        let code = self.source.text[action.clone()].replace('\t', "        ");
        let indentation = |line: &str| line.len() - line.trim_start_matches(' ').len();
        let later_lines = code.lines().skip(1).filter(|line| !line.trim().is_empty());
        let margin = later_lines.map(indentation).min().unwrap_or(0);
        for line in code.lines() {
            let comment =
                format!("        // {}", printable(&line[margin.min(indentation(line))..]));
            writeln!(out, "{}", comment.trim_end())?;
        }
        Ok(())
    }
}

/// Writes `words` after `first`, going on after `later` on new lines. The last line stays open.
fn wrap<'a>(
    out: &mut dyn Write,
    first: &str,
    later: &str,
    words: impl Iterator<Item = &'a str>,
) -> io::Result<()> {
    write!(out, "{first}")?;
    let mut column = first.len();
    for word in words {
        if column > later.len() && column + 1 + width(word) >= LINE_WIDTH {
            write!(out, "\n{later}")?;
            column = later.len();
        }
        write!(out, " {word}")?;
        column += 1 + width(word);
    }
    Ok(())
}
