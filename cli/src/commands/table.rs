//! `sentential table`.

use crate::text;
use sentential_core::grammar::{Grammar, ProductionId, RuleId, StateId, Symbol, TokenId};
use sentential_core::{ll, lr};
use std::io::{self, Write};

/// A table with more columns is written as a list of the entries in each row.
const MAX_GRID_COLUMNS: usize = 40;

pub fn write_lr(out: &mut dyn Write, table: &lr::Table) -> io::Result<()> {
    let grammar = table.grammar();
    let tokens = text::tokens_end_last(grammar).map(Symbol::Token);
    let columns: Vec<Symbol> = tokens.chain(text::rules(grammar).map(Symbol::Rule)).collect();
    let rows = table.states().map(|state| {
        let cell = |&symbol: &Symbol| match symbol {
            Symbol::Token(token) => lr_cell(table, state, token),
            Symbol::Rule(rule) => {
                table.goto(state, rule).map_or(String::new(), |to| to.index().to_string())
            }
        };
        (state.index().to_string(), columns.iter().map(cell).collect())
    });
    write(out, grammar, "state", &columns, rows)
}

pub fn write_ll(out: &mut dyn Write, grammar: &Grammar, table: &ll::Table) -> io::Result<()> {
    let tokens = text::tokens_end_last(grammar);
    let columns: Vec<Symbol> = tokens.clone().map(Symbol::Token).collect();
    let rows = text::rules(grammar).map(|rule| {
        let cells = tokens.clone().map(|token| ll_cell(table, rule, token));
        (grammar.name(rule).to_owned(), cells.collect())
    });
    write(out, grammar, "rule", &columns, rows)
}

/// `s4`, `r2` or `acc`; in a conflict several, the winner first.
pub fn lr_cell(table: &lr::Table, state: StateId, token: TokenId) -> String {
    let code = |action| match action {
        lr::Action::Shift(target) => format!("s{}", target.index()),
        lr::Action::Reduce(production) => format!("r{}", number(production)),
        _ => "acc".to_owned(),
    };
    table.actions(state, token).map(code).collect::<Vec<_>>().join("/")
}

pub fn ll_cell(table: &ll::Table, rule: RuleId, token: TokenId) -> String {
    let numbers = table.entry(rule, token).map(|production| number(production).to_string());
    numbers.collect::<Vec<_>>().join("/")
}

/// Textbooks count from one, as zero is the added `S' → S`.
fn number(production: ProductionId) -> usize {
    production.index() + 1
}

fn write(
    out: &mut dyn Write,
    grammar: &Grammar,
    corner: &str,
    columns: &[Symbol],
    rows: impl Iterator<Item = (String, Vec<String>)>,
) -> io::Result<()> {
    let numbered = |id| vec![format!("({})", number(id)), text::production(grammar, id)];
    text::columns(out, &grammar.productions().map(numbered).collect::<Vec<_>>())?;
    writeln!(out)?;
    let names: Vec<String> =
        columns.iter().map(|&symbol| grammar.name(symbol).to_owned()).collect();
    if columns.len() > MAX_GRID_COLUMNS {
        for (label, cells) in rows {
            writeln!(out, "{corner} {label}")?;
            for (name, cell) in names.iter().zip(cells).filter(|(_, cell)| !cell.is_empty()) {
                writeln!(out, "  {name}  {cell}")?;
            }
        }
        return Ok(());
    }
    let lines =
        std::iter::once((corner.to_owned(), names)).chain(rows).map(|(label, mut cells)| {
            if columns.len() > grammar.tokens().len() {
                cells.insert(grammar.tokens().len(), "│".to_owned());
            }
            [vec![label, "│".to_owned()], cells].concat()
        });
    text::columns(out, &lines.collect::<Vec<_>>())
}
