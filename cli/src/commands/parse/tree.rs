//! The parse tree. It is kept flat, so that no depth can overflow the stack.

use super::engine::Event;
use crate::read::Model;
use crate::text::printable;
use sentential_core::diagnostic::names;
use std::io::{self, Write};

/// Deeper nodes show their depth as a number, or the output would be quadratic in the input.
const MAX_INDENTED_DEPTH: usize = 64;

/// `events` are those of an accepted input, and so the tree's nodes in postorder.
pub fn write(out: &mut dyn Write, model: &Model, input: &str, events: &[Event]) -> io::Result<()> {
    let arity = |node: usize| match events[node] {
        Event::Shift(..) => 0,
        Event::Reduce(production) => model.grammar.production(production).symbols.len(),
    };
    // For each node, the first node of its subtree.
    let mut firsts: Vec<usize> = Vec::with_capacity(events.len());
    for node in 0..events.len() {
        firsts.push((0..arity(node)).fold(node, |next, _| firsts[next - 1]));
    }
    // For each ancestor below the root, whether it is the last child.
    let mut path: Vec<bool> = Vec::new();
    let mut pending = vec![(events.len() - 1, 0_usize, true)];
    while let Some((node, depth, is_last)) = pending.pop() {
        path.truncate(depth.saturating_sub(1));
        if depth > MAX_INDENTED_DEPTH {
            write!(out, "[depth {depth}] ")?;
        } else if depth > 0 {
            path.iter()
                .try_for_each(|&done| write!(out, "{}", if done { "    " } else { "│   " }))?;
            write!(out, "{}", if is_last { "└── " } else { "├── " })?;
            path.push(is_last);
        }
        writeln!(out, "{}", label(model, input, &events[node]))?;
        let mut next = node;
        for from_right in 0..arity(node) {
            pending.push((next - 1, depth + 1, from_right == 0));
            next = firsts[next - 1];
        }
    }
    Ok(())
}

fn label(model: &Model, input: &str, event: &Event) -> String {
    let grammar = &model.grammar;
    match event {
        Event::Reduce(production) => {
            let production = grammar.production(*production);
            let empty = if production.symbols.is_empty() { " → ε" } else { "" };
            format!("{}{empty}", names::declared(grammar, production.rule))
        }
        Event::Shift(token, _) if model.vocabulary.implied.iter().any(|it| it.token == *token) => {
            format!("{} (implied)", grammar.name(*token))
        }
        Event::Shift(token, range) => {
            let (name, text) =
                (grammar.name(grammar.columns().base(*token)), &input[range.clone()]);
            let says_it = [name, name.trim_matches('"'), name.trim_matches('\'')]
                .contains(&&*printable(text));
            if says_it { name.to_owned() } else { format!("{name} {text:?}") }
        }
    }
}
