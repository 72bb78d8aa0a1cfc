//! `sentential sets`.

use crate::text;
use sentential_core::analysis::Analysis;
use sentential_core::grammar::Grammar;
use sentential_core::ll;
use std::io::{self, Write};

pub fn write(out: &mut dyn Write, grammar: &Grammar) -> io::Result<()> {
    let analysis = Analysis::new(grammar);
    let mut rows = vec![["rule", "nullable", "FIRST", "FOLLOW"].map(String::from).to_vec()];
    for rule in text::rules(grammar) {
        let first = text::tokens(grammar, analysis.first(rule));
        let (nullable, first) = match analysis.nullable(rule) {
            true => ("yes", format!("{first} ε").trim_start().to_owned()),
            false => ("no", first),
        };
        let follow = text::tokens(grammar, analysis.follow(rule));
        rows.push(vec![grammar.name(rule).to_owned(), nullable.to_owned(), first, follow]);
    }
    text::columns(out, &rows)?;
    writeln!(out)?;

    let mut rows = vec![["production", "PREDICT"].map(String::from).to_vec()];
    let table = ll::Table::new(grammar);
    for production in grammar.productions() {
        let predict = table.predict(production);
        rows.push(vec![text::production(grammar, production), text::tokens(grammar, predict)]);
    }
    text::columns(out, &rows)
}
