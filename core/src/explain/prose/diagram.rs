//! Draws a derivation as its symbols, with a bracket under those of each rule:
//!
//! ```text
//! e "+" e • "+" e
//! └── e ──┘
//! └───── e ─────┘
//! ```

use crate::diagnostic::{PARAGRAPH_WIDTH, names};
use crate::explain::{Derivation, Piece};
use crate::grammar::Grammar;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// A drawing that would be wider or taller is written with square brackets instead.
const MAX_WIDTH: usize = PARAGRAPH_WIDTH - 2;
const MAX_ROWS: usize = 8;
/// The pieces on either side of the point that even that form is cut down to.
const MAX_CONTEXT: usize = 60;
/// The most rules that a label names, where each consists of just the next.
const MAX_CHAIN: usize = 3;

struct Bracket<'a> {
    cells: Range<usize>,
    /// The innermost first.
    rules: Vec<&'a str>,
    row: usize,
}

/// `leaves` has the text of each leaf.
pub(super) fn draw(grammar: &Grammar, derivation: &Derivation, leaves: &[String]) -> Vec<String> {
    let (cells, brackets) = lay_out(grammar, derivation, leaves);
    let rows = brackets.iter().map(|bracket| bracket.row).max().unwrap_or(0);
    let mut widths: Vec<usize> = cells.iter().map(|cell| width(cell)).collect();
    if rows > MAX_ROWS || extent(&widths) > MAX_WIDTH {
        return in_brackets(grammar, derivation);
    }
    for bracket in &brackets {
        let widths = &mut widths[bracket.cells.clone()];
        let missing = (width(&bracket.label()) + width("└┘")).saturating_sub(extent(widths));
        for index in 0..missing {
            widths[index % widths.len()] += 1;
        }
    }
    if extent(&widths) > MAX_WIDTH {
        return in_brackets(grammar, derivation);
    }

    let top: Vec<String> =
        cells.iter().zip(&widths).map(|(cell, &width)| centred(cell, width, " ")).collect();
    let mut lines = vec![String::new(); rows + 1];
    lines[0] = top.join(" ").trim_end().to_owned();
    for bracket in &brackets {
        let line = &mut lines[bracket.row];
        let start = widths[..bracket.cells.start].iter().sum::<usize>() + bracket.cells.start;
        let (gap, inside) =
            (start.saturating_sub(width(line)), extent(&widths[bracket.cells.clone()]) - 2);
        line.push_str(&format!("{:gap$}└{}┘", "", centred(&bracket.label(), inside, "─")));
    }
    lines
}

/// The words of the top line, and the brackets in the order in which they close.
fn lay_out<'a>(
    grammar: &'a Grammar,
    derivation: &Derivation,
    leaves: &'a [String],
) -> (Vec<&'a str>, Vec<Bracket<'a>>) {
    let (mut cells, mut brackets) = (Vec::new(), Vec::new());
    let mut leaves = leaves.iter().map(String::as_str);
    // Each open rule, its first cell, and the row of its lowest child.
    let mut open: Vec<(&str, usize, usize)> = Vec::new();
    for &piece in &derivation.pieces {
        match piece {
            Piece::Leaf(_) => cells.extend(leaves.next()),
            Piece::Point => cells.push("•"),
            Piece::Open(id) => {
                open.push((names::written(grammar, grammar.production(id).rule), cells.len(), 0))
            }
            Piece::Empty(rule) => open.push((names::written(grammar, rule), cells.len(), 0)),
            Piece::Close => {}
        }
        let closed = matches!(piece, Piece::Close | Piece::Empty(_)).then(|| open.pop()).flatten();
        let Some((rule, start, mut row)) = closed else { continue };
        if cells[start..].iter().all(|&cell| cell == "•") {
            cells.insert(start, "()");
        }
        match brackets.last_mut() {
            Some(Bracket { cells: inner, rules, .. }) if *inner == (start..cells.len()) => {
                rules.push(rule)
            }
            _ => {
                row += 1;
                brackets.push(Bracket { cells: start..cells.len(), rules: vec![rule], row });
            }
        }
        if let Some(parent) = open.last_mut() {
            parent.2 = parent.2.max(row);
        }
    }
    (cells, brackets)
}

impl Bracket<'_> {
    fn label(&self) -> String {
        let mut rules = self.rules.clone();
        if rules.len() > MAX_CHAIN {
            rules = vec![rules[0], "…", rules[rules.len() - 1]];
        }
        rules.reverse();
        format!(" {} ", rules.join(" → "))
    }
}

fn width(text: &str) -> usize {
    UnicodeWidthStr::width(text)
}

/// `format!` would pad by characters, not by columns.
fn centred(text: &str, columns: usize, filler: &str) -> String {
    let room = columns.saturating_sub(width(text));
    format!("{}{text}{}", filler.repeat(room / 2), filler.repeat(room - room / 2))
}

/// The width of cells side by side.
fn extent(widths: &[usize]) -> usize {
    (widths.iter().sum::<usize>() + widths.len()).saturating_sub(1)
}

fn in_brackets(grammar: &Grammar, derivation: &Derivation) -> Vec<String> {
    let (point, length) = (derivation.point(), derivation.pieces.len());
    let shown = point.saturating_sub(MAX_CONTEXT)..length.min(point + MAX_CONTEXT);
    let (before, after) = ((shown.start > 0).then_some("…"), (shown.end < length).then_some("…"));
    let text = Derivation { pieces: derivation.pieces[shown].to_vec() }.bracketed(grammar);
    vec![Vec::from_iter(before.into_iter().chain([&*text]).chain(after)).join(" ")]
}
