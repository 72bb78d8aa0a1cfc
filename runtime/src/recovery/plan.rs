//! A repair as it is planned, and how it becomes a queue of tokens.

use crate::Span;
use crate::driver::{Parser, Token, Top};
use crate::error::{Repair, Report};
use crate::source::{Cursor, Lexeme, Source};
use alloc::vec::Vec;
use sentential_format::tables::Tables;

/// One step of a plan.
#[derive(Clone, Copy)]
pub(super) enum Edit {
    Insert(u16),
    Delete(Lexeme),
    /// Take the token that was read at the cursor.
    Keep(Lexeme, Cursor),
}

pub(super) struct Plan {
    /// How many cells of the stack stay, unless all do.
    pub height: Option<usize>,
    /// Whether the edits start with the tokens that are popped.
    pub rereads: bool,
    pub edits: Vec<Edit>,
    /// Where reading goes on.
    pub cursor: Cursor,
}

impl Plan {
    pub fn forward(edits: Vec<Edit>, cursor: Cursor) -> Self {
        Self { height: None, rereads: false, edits, cursor }
    }

    /// The same, with a placeholder for each token that it would read again.
    pub fn with_placeholders(self) -> Self {
        let supply = |edit| match edit {
            Edit::Keep(Lexeme { kind, .. }, _) | Edit::Insert(kind) => Some(Edit::Insert(kind)),
            Edit::Delete(_) => None,
        };
        Self { rereads: false, edits: self.edits.into_iter().filter_map(supply).collect(), ..self }
    }

    pub fn inserted(&self) -> impl Iterator<Item = u16> {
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

    /// The same, with a replacement as one.
    pub fn mistakes(&self) -> usize {
        let replaces = |pair: &[Edit]| {
            matches!(pair, [Edit::Insert(_), Edit::Delete(_)] | [Edit::Delete(_), Edit::Insert(_)])
        };
        self.cost() - usize::from(self.edits.windows(2).any(replaces))
    }

    /// Carries out all but the popping.
    pub fn queue(self, parser: &mut Parser, report: &mut Report) {
        let mut end = parser.queue.back().map_or(parser.before, |token| token.lexeme.end);
        if let Some(&Repair::Delete { span }) = report.repairs.last() {
            end = end.max(span.end);
        }
        for edit in self.edits {
            match edit {
                Edit::Insert(kind) => {
                    report.insert(parser.tables, kind, end);
                    let lexeme = Lexeme { kind, start: end, end };
                    parser.queue.push_back(Token { lexeme, read_at: None });
                }
                Edit::Delete(lexeme) if lexeme.is_bad_indentation() => {}
                Edit::Delete(lexeme) => {
                    end = lexeme.end;
                    report.repairs.push(Repair::Delete { span: Span { start: lexeme.start, end } });
                    report.skipped += 1;
                }
                Edit::Keep(lexeme, at) => {
                    end = lexeme.end;
                    parser.queue.push_back(Token { lexeme, read_at: Some(at) });
                }
            }
        }
        parser.cursor = self.cursor;
    }
}

/// What becomes of `at` when these states are popped.
pub(super) fn after_popping(
    tables: &Tables,
    source: &mut dyn Source,
    states: &[u16],
    at: Cursor,
) -> Cursor {
    let symbols = states.iter().rev().filter_map(|&state| tables.symbol(state));
    let tokens = symbols.filter(|&symbol| usize::from(symbol) < tables.tokens.len());
    tokens.fold(at, |at, token| source.after_dropping(token, at))
}

/// Leaves `height` cells. Gives the symbols of the others, the topmost first, and where they start.
pub(super) fn pop(parser: &mut Parser, height: usize) -> (Vec<u16>, Option<usize>) {
    let popped = parser.stack.states()[height..].iter().rev();
    let symbols = popped.filter_map(|&state| parser.tables.symbol(state)).collect();
    let first = parser.origins.get(height).copied();
    let index = height - 1;
    parser.stack.set_top(Top { index, state: parser.stack.state_at(index) });
    parser.origins.truncate(height);
    parser.before = first.map_or(parser.before, |origin| origin.before);
    (symbols, first.map(|origin| origin.start))
}
