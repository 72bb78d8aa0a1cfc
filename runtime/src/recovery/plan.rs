//! A repair as it is planned, and how it becomes a queue of tokens.

use crate::Span;
use crate::engine::{Parser, Popped, Replayed};
use crate::error::{Repair, Report};
use crate::source::{Cursor, Lexeme, Source, Token};
use crate::stack::Cell;
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::Tables;

/// One step of a plan.
#[derive(Clone, Copy)]
pub(super) enum Edit {
    Insert(Kind),
    Delete(Lexeme),
    /// Take the token that was read at the cursor.
    Keep(Lexeme, Cursor),
}

pub(super) struct Plan {
    /// How many cells of the stack stay, unless all do.
    pub height: Option<usize>,
    /// Whether the edits start with the tokens that are popped.
    pub replays: bool,
    pub edits: Vec<Edit>,
    /// Where reading goes on.
    pub cursor: Cursor,
}

impl Plan {
    pub fn forward(edits: Vec<Edit>, cursor: Cursor) -> Self {
        Self { height: None, replays: false, edits, cursor }
    }

    /// The plan with a placeholder for each token that it would read again.
    pub fn with_placeholders(&self) -> Self {
        let supply = |edit| match edit {
            Edit::Keep(Lexeme { kind, .. }, _) | Edit::Insert(kind) => Some(Edit::Insert(kind)),
            Edit::Delete(_) => None,
        };
        Self {
            replays: false,
            edits: self.edits.iter().copied().filter_map(supply).collect(),
            ..*self
        }
    }

    /// The tokens and the repairs as a tree has them, for a plan that replays the input after `from`.
    pub fn in_tree(&self, tables: &Tables, from: usize) -> (Replayed, Vec<Repair>) {
        let (mut tokens, mut repairs, mut end) = (Vec::new(), Vec::new(), from);
        for &edit in &self.edits {
            match edit {
                Edit::Insert(kind) => {
                    tokens.push((Span { start: end, end }, true));
                    repairs.push(Repair::Insert { token: tables.tokens[kind.index()], at: end });
                }
                Edit::Delete(lexeme) => {
                    repairs.push(Repair::Delete { span: lexeme.span() });
                    end = lexeme.end;
                }
                Edit::Keep(lexeme, _) => {
                    tokens.push((lexeme.span(), false));
                    end = lexeme.end;
                }
            }
        }
        (Replayed { from, tokens }, repairs)
    }

    pub fn inserted(&self) -> impl Iterator<Item = Kind> {
        self.edits.iter().filter_map(|edit| match *edit {
            Edit::Insert(token) => Some(token),
            _ => None,
        })
    }

    /// How many changes it makes.
    pub fn cost(&self) -> usize {
        let changes = self.edits.iter().filter(|edit| !matches!(edit, Edit::Keep(..)));
        changes.count() + usize::from(self.height.is_some())
    }

    /// How many changes it makes, with a replacement as one.
    pub fn mistakes(&self) -> usize {
        let replaces = |pair: &[Edit]| {
            matches!(pair, [Edit::Insert(_), Edit::Delete(_)] | [Edit::Delete(_), Edit::Insert(_)])
        };
        self.cost() - usize::from(self.edits.windows(2).any(replaces))
    }

    /// Carries out all but the popping.
    pub fn queue(self, parser: &mut Parser, report: &mut Report) {
        let mut end = parser.lookahead.queue.last().map_or(parser.before, |last| last.end);
        if let Some(&Repair::Delete { span }) = report.repairs.last() {
            end = end.max(span.end);
        }
        for edit in self.edits {
            match edit {
                Edit::Insert(kind) => {
                    // The `error` symbol is nothing that the user could have written.
                    if Some(kind) != parser.tables.error_token {
                        report.insert(parser.tables, kind, end);
                    }
                    let lexeme = Lexeme { kind, start: end, end };
                    parser.lookahead.queue.push_back(Token { lexeme, read_at: None });
                }
                Edit::Delete(lexeme) if lexeme.kind.is_bad_indentation() => {}
                Edit::Delete(lexeme) => {
                    end = lexeme.end;
                    report.repairs.push(Repair::Delete { span: lexeme.span() });
                    report.skipped += 1;
                }
                Edit::Keep(lexeme, at) => {
                    end = lexeme.end;
                    parser.lookahead.queue.push_back(Token { lexeme, read_at: Some(at) });
                }
            }
        }
        parser.lookahead.queue.cursor = self.cursor;
    }
}

/// What becomes of `at` when these cells are popped.
pub(super) fn after_popping(
    tables: &Tables,
    source: &mut dyn Source,
    cells: &[Cell],
    at: Cursor,
) -> Cursor {
    let tokens = cells.iter().rev().filter_map(|cell| tables.token(cell.state));
    tokens.fold(at, |at, token| source.after_popping(token, at))
}

/// Leaves `height` cells on the stack. Gives the others, and where they start.
pub(super) fn pop(parser: &mut Parser, height: usize) -> (Popped, Option<usize>) {
    let cells = &parser.stack.cells()[height..];
    let symbols = cells.iter().rev().filter_map(|cell| parser.tables.symbol(cell.state)).collect();
    let popped = Popped { first_cell: cells.first().map(|_| height), symbols, replayed: None };
    let first = cells.first().map(|cell| cell.origin);
    parser.stack.truncate(height);
    parser.before = first.map_or(parser.before, |origin| origin.before);
    (popped, first.map(|origin| origin.start))
}
