//! A syntax diagram for each rule.

use railroad::{
    Choice, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};
use sentential_core::grammar::{Grammar, RuleId, Symbol};

/// A longer production goes on in a new row.
const SYMBOLS_PER_ROW: usize = 7;

type Part = Box<dyn Node>;

/// An `<svg>` element, which the page's style sheet paints.
pub fn diagram(grammar: &Grammar, rule: RuleId) -> String {
    let productions = grammar.alternatives(rule).iter();
    let bodies: Vec<&[Symbol]> = productions.map(|&id| &*grammar.production(id).symbols).collect();
    let track = as_loop(grammar, rule.into(), &bodies).unwrap_or_else(|| {
        Box::new(Choice::new(bodies.iter().map(|body| sequence(grammar, body)).collect()))
    });
    let parts: Vec<Part> = vec![Box::new(SimpleStart), track, Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(parts));
    let width = diagram.width();
    diagram.attr("width".to_owned()).or_insert(width.to_string());
    diagram.to_string()
}

/// A plain list, recursive on either side and perhaps with a separator, is drawn as a loop.
fn as_loop(grammar: &Grammar, rule: Symbol, bodies: &[&[Symbol]]) -> Option<Part> {
    let &[first, second] = bodies else { return None };
    let (base, recursive) = if first.contains(&rule) { (second, first) } else { (first, second) };
    let (again, separator) = match recursive {
        [head, again @ ..] if *head == rule => (again, again.strip_suffix(base)),
        [again @ .., last] if *last == rule => (again, again.strip_prefix(base)),
        _ => return None,
    };
    if again.contains(&rule) {
        None
    } else if base.is_empty() {
        Some(Box::new(Optional::new(Repeat::new(sequence(grammar, again), Empty))))
    } else {
        let separator = separator.filter(|separator| separator.len() <= 1)?;
        Some(Box::new(Repeat::new(sequence(grammar, base), sequence(grammar, separator))))
    }
}

fn sequence(grammar: &Grammar, symbols: &[Symbol]) -> Part {
    let part = |&symbol: &Symbol| -> Part {
        let name = grammar.name(symbol).to_owned();
        match symbol {
            Symbol::Token(_) => Box::new(Terminal::new(name)),
            Symbol::Rule(rule) => {
                Box::new(Link::new(NonTerminal::new(name), format!("#rule-{}", rule.index())))
            }
        }
    };
    let row = |symbols: &[Symbol]| Sequence::new(symbols.iter().map(part).collect());
    match symbols.len() {
        0 => Box::new(Empty),
        1..=SYMBOLS_PER_ROW => Box::new(row(symbols)),
        _ => Box::new(Stack::new(symbols.chunks(SYMBOLS_PER_ROW).map(row).collect())),
    }
}
