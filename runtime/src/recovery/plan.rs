//! A repair as it is planned, and how it becomes a queue of tokens.

use super::tuning::MAX_DESCRIBED;
use crate::Span;
use crate::engine::{Parser, Popped};
use crate::error::{Repair, Report};
use crate::lookahead::implied::may_precede;
use crate::source::{Cursor, Lexeme, Source, Token};
use crate::stack::Cell;
use alloc::vec::Vec;
use sentential_format::gap::Gap;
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

impl Edit {
    /// The token that the parser gets.
    pub fn token(self) -> Option<Kind> {
        match self {
            Self::Insert(kind) | Self::Keep(Lexeme { kind, .. }, _) => Some(kind),
            Self::Delete(_) => None,
        }
    }
}

/// The token for each edit that has one. The token before them ends at `end`.
pub(super) fn tokens_of(
    edits: impl Iterator<Item = Edit>,
    mut end: usize,
) -> impl Iterator<Item = Option<Token>> {
    edits.map(move |edit| match edit {
        Edit::Insert(kind) => Some(Token { lexeme: Lexeme::empty(kind, end), read_at: None }),
        Edit::Delete(lexeme) if lexeme.kind.is_bad_indentation() => None,
        Edit::Delete(lexeme) => {
            end = lexeme.end;
            None
        }
        Edit::Keep(lexeme, at) => {
            // An implied token may not know its place.
            end = if lexeme.start < lexeme.end { lexeme.end } else { end.max(lexeme.end) };
            Some(Token { lexeme, read_at: Some(at) })
        }
    })
}

pub(super) struct Plan {
    /// How many cells of the stack stay, unless all do.
    pub height: Option<usize>,
    /// Whether all its changes together repair one mistake, as those that finish a line do.
    pub is_one_mistake: bool,
    pub edits: Vec<Edit>,
    /// Where reading goes on.
    pub cursor: Cursor,
}

impl Plan {
    pub fn forward(edits: Vec<Edit>, cursor: Cursor) -> Self {
        Self { height: None, is_one_mistake: false, edits, cursor }
    }

    pub fn inserted(&self) -> impl Iterator<Item = Kind> {
        self.edits.iter().filter_map(|edit| match *edit {
            Edit::Insert(token) => Some(token),
            _ => None,
        })
    }

    /// The edits up to the last change, and the point after them.
    pub fn without_confirmation(&self) -> (&[Edit], Cursor) {
        let last = self.edits.iter().rposition(|it| !matches!(it, Edit::Keep(..)));
        match self.edits.split_at(last.map_or(0, |at| at + 1)) {
            (changing, [Edit::Keep(_, at), ..]) => (changing, *at),
            (changing, _) => (changing, self.cursor),
        }
    }

    /// How many changes it makes.
    pub fn cost(&self) -> usize {
        let changes = self.edits.iter().filter(|edit| !matches!(edit, Edit::Keep(..)));
        changes.count() + usize::from(self.height.is_some())
    }

    /// How many mistakes it repairs.
    pub fn mistakes(&self) -> usize {
        if self.is_one_mistake || self.height.is_some() { 1 } else { self.cost() }
    }

    /// Takes each implied token that the plan inserts as supplied instead, if its condition holds there.
    pub fn imply(&mut self, parser: &Parser, source: &mut dyn Source) {
        let tables = parser.tables;
        for index in 0..self.edits.len() {
            let Edit::Insert(token) = self.edits[index] else { continue };
            let Some(implied) = tables.implied.iter().find(|it| it.token == token) else {
                continue;
            };
            let later = &self.edits[index + 1..];
            let kept = later
                .iter()
                .find_map(|edit| if let Edit::Keep(_, at) = edit { Some(*at) } else { None });
            let at = kept.unwrap_or(self.cursor);
            let holds = match later.iter().find(|edit| edit.token().is_some()) {
                Some(&Edit::Insert(next)) => {
                    implied.may_precede(tables.columns.base(next), || Gap::WithinLine)
                }
                Some(&Edit::Keep(next, _)) => may_precede(tables, source, implied, next, at),
                _ => {
                    let next = source.read(at, &mut |_| true).0;
                    may_precede(tables, source, implied, next, at)
                }
            };
            if holds {
                self.edits[index] = Edit::Keep(Lexeme::empty(token, parser.before), at);
            }
        }
    }

    /// Pops the cells, queues the tokens, and notes all that in the report.
    pub fn carry_out(self, parser: &mut Parser, report: &mut Report) -> Popped {
        let (end, mut popped) = (parser.before, Popped::default());
        if let Some(height) = self.height {
            let start;
            (popped, start) = pop(parser, height);
            let start = start.filter(|&start| start < end);
            report.repairs.extend(start.map(|start| Repair::Delete { span: Span { start, end } }));
        }
        let is_simple =
            self.cost() <= MAX_DESCRIBED || [0, self.cost()].contains(&self.inserted().count());
        let is_described = is_simple && self.height.is_none();
        self.queue(parser, report);
        report.described = if is_described { report.repairs.len() } else { 0 };
        popped
    }

    /// Carries out all but the popping.
    pub fn queue(self, parser: &mut Parser, report: &mut Report) {
        let mut end = parser.lookahead.queue.last().map_or(parser.before, |last| last.end);
        if let Some(&Repair::Delete { span }) = report.repairs.last() {
            end = end.max(span.end);
        }
        for (&edit, token) in self.edits.iter().zip(tokens_of(self.edits.iter().copied(), end)) {
            match (edit, token) {
                // The `error` symbol is nothing that the user could have written.
                (Edit::Insert(kind), Some(token)) if Some(kind) != parser.tables.error_token => {
                    report.insert(parser.tables, kind, token.lexeme.end)
                }
                (Edit::Delete(lexeme), _)
                    if !lexeme.kind.is_bad_indentation()
                        && !parser.tables.is_implied(lexeme.kind) =>
                {
                    report.repairs.push(Repair::Delete { span: lexeme.span() });
                    report.skipped += 1;
                }
                _ => {}
            }
            token.into_iter().for_each(|token| parser.lookahead.queue.push_back(token));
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
    let popped = Popped { first_cell: cells.first().map(|_| height), symbols };
    let first = cells.first().map(|cell| cell.origin);
    parser.stack.truncate(height);
    parser.before = first.map_or(parser.before, |origin| origin.before);
    (popped, first.map(|origin| origin.start))
}
