//! The real grammars under `$SENTENTIAL_DATA/grammars`: yacc files reduced to their symbols, and a
//! table of what Bison makes of them.

use sentential_core::grammar::Grammar;
use std::collections::BTreeMap;
use std::path::PathBuf;

fn read(file: &str) -> String {
    let data = std::env::var_os("SENTENTIAL_DATA").expect("SENTENTIAL_DATA is not set");
    let path = PathBuf::from(data).join("grammars").join(file);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The grammar in `NAME.y`.
pub fn load(name: &str) -> Grammar {
    let text = read(&format!("{name}.y"));
    let (declarations, rules) = text.split_once("%%").expect("a `%%` line");
    // The files are so plain that they differ from the test notation only in punctuation.
    let rules = rules.replace(':', " -> ").replace("%empty", "");
    crate::notation::grammar(&format!("{};{rules}", declarations.replace('%', ";")))
}

/// Bison's figures for each grammar, by column. Those it did not find are missing.
pub fn expected() -> BTreeMap<String, BTreeMap<String, usize>> {
    let text = read("expected.tsv");
    let mut lines = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let header = lines.next().expect("a header");
    let rows = lines.map(|cells| {
        let figures = header.iter().zip(&cells);
        let figures =
            figures.filter_map(|(&column, cell)| Some((column.into(), cell.parse().ok()?)));
        (cells[0].to_owned(), figures.collect())
    });
    rows.collect()
}
