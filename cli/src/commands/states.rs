//! `sentential states`.

use crate::text;
use indexmap::IndexMap;
use sentential_core::grammar::{Grammar, Resolution, StateId, Symbol, TokenId};
use sentential_core::lr::{Action, Table};
use std::io::{self, Write};

/// A longer set of all the tokens is written as `any`.
const MAX_LISTED_IN_FULL: usize = 12;

pub fn write(out: &mut dyn Write, table: &Table) -> io::Result<()> {
    let grammar = table.grammar();
    for state in table.states() {
        writeln!(out, "state {}", state.index())?;
        let item_row = |(item, lookaheads)| vec![String::new(), item, lookaheads];
        text::columns(out, &items(table, state).map(item_row).collect::<Vec<_>>())?;
        writeln!(out)?;
        let mut rows = Vec::new();
        for (actions, tokens) in actions(table, state) {
            let described: Vec<String> = actions.iter().map(|&a| describe(grammar, a)).collect();
            let remark = if actions.len() > 1 { "  (conflict)" } else { "" };
            let on = format!("on {}", tokens.join(" "));
            rows.push(vec![String::new(), on, described.join(", or ") + remark]);
        }
        for &(rule, target) in table.gotos(state) {
            let on = format!("on {}", grammar.name(rule));
            rows.push(vec![String::new(), on, format!("go to {}", target.index())]);
        }
        text::columns(out, &rows)?;
        for line in settled(table, state) {
            writeln!(out, "  settled: {line}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}

pub fn write_dot(out: &mut dyn Write, table: &Table) -> io::Result<()> {
    let escape = |text: &str| text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    writeln!(out, "digraph states {{\n  rankdir = LR;")?;
    writeln!(out, "  node [shape = box, fontname = monospace];\n  edge [fontname = monospace];")?;
    for state in table.states() {
        let line = |(item, ahead): (String, String)| escape(&format!("{item}  {ahead}")) + r"\l";
        let (number, label) = (state.index(), items(table, state).map(line).collect::<String>());
        let has_conflict =
            table.conflicts().binary_search_by_key(&state, |found| found.state).is_ok();
        let style = if has_conflict { ", color = red" } else { "" };
        writeln!(out, "  {number} [label = \"state {number}\\n{label}\"{style}];")?;
        let shifts = table.shifts(state).iter().map(|&(on, to)| (Symbol::from(on), to, "solid"));
        let gotos = table.gotos(state).iter().map(|&(on, to)| (on.into(), to, "dashed"));
        for (symbol, target, style) in shifts.chain(gotos) {
            let (label, target) = (escape(table.grammar().name(symbol)), target.index());
            writeln!(out, "  {number} -> {target} [label = \"{label}\", style = {style}];")?;
        }
    }
    writeln!(out, "}}")
}

/// Each item with its lookaheads.
fn items(table: &Table, state: StateId) -> impl Iterator<Item = (String, String)> {
    let grammar = table.grammar();
    table.items(state).into_iter().map(move |item| {
        let count = item.lookaheads.len();
        let lookaheads = match count == grammar.tokens().len() && count > MAX_LISTED_IN_FULL {
            true => "[any]".to_owned(),
            false => format!("[{}]", text::tokens(grammar, &item.lookaheads)),
        };
        (text::item(grammar, &item), lookaheads)
    })
}

/// The distinct entries of a state's row, each with the names of its tokens.
fn actions<'g>(table: &Table<'g>, state: StateId) -> IndexMap<Vec<Action>, Vec<&'g str>> {
    let mut groups: IndexMap<Vec<Action>, Vec<&str>> = IndexMap::new();
    for token in text::tokens_end_last(table.grammar()) {
        let actions: Vec<Action> = table.actions(state, token).collect();
        if !actions.is_empty() {
            groups.entry(actions).or_default().push(table.grammar().name(token));
        }
    }
    groups
}

pub fn describe(grammar: &Grammar, action: Action) -> String {
    match action {
        Action::Shift(target) => format!("shift {}", target.index()),
        Action::Reduce(production) => format!("reduce {}", text::production(grammar, production)),
        _ => "accept".to_owned(),
    }
}

/// What precedence decided in `state`, in words.
pub fn settled(table: &Table, state: StateId) -> Vec<String> {
    let (grammar, all) = (table.grammar(), table.settled());
    let here = all[all.partition_point(|choice| choice.state < state)..].iter();
    let mut groups: IndexMap<_, Vec<TokenId>> = IndexMap::new();
    for choice in here.take_while(|choice| choice.state == state) {
        groups.entry((choice.production, choice.resolution)).or_default().push(choice.token);
    }
    let lines = groups.into_iter().map(|((production, resolution), tokens)| {
        let tokens: Vec<&str> = tokens.into_iter().map(|token| grammar.name(token)).collect();
        let (tokens, production) = (tokens.join(" "), text::production(grammar, production));
        match resolution {
            Resolution::Shift => format!("shifting {tokens} wins over {production}"),
            Resolution::Reduce => format!("{production} wins over shifting {tokens}"),
            _ => format!("{tokens} is an error after {production}"),
        }
    });
    lines.collect()
}
