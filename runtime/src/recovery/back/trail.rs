//! The tokens in front of an error, read again on imagined stacks, with or without a change.

use super::history::{EarlierRepair, History};
use crate::lookahead::{Configuration, Simulator};
use crate::map::Map;
use crate::recovery::evidence::margins::{Fit, LineStart, Margins};
use crate::recovery::likeness::count_differences;
use crate::recovery::plan::Edit;
use crate::recovery::rank::Point;
use crate::recovery::trying::{key, take_one_way};
use crate::recovery::tuning::{CELLS_PER_STEP, MAX_TOKENS_TO_CLOSE_FORK};
use crate::source::{Cursor, Lexeme};
use crate::stack::Cell;
use alloc::vec::Vec;
use core::ops::Range;
use sentential_format::kind::Kind;
use sentential_format::tables::{Role, Tables};

/// The tokens that these cells hold, the last one first.
pub(super) fn shifted_tokens(tables: &Tables, cells: &[Cell]) -> Vec<Kind> {
    cells.iter().rev().filter_map(|cell| tables.token(cell.state)).collect()
}

/// The error at which the parser stands.
#[derive(Clone, Copy)]
pub(in crate::recovery) struct Site<'a> {
    pub at: Cursor,
    pub error: Lexeme,
    /// A reading settles only after this position.
    pub horizon: usize,
    pub history: &'a History,
    /// Reading gives up once the simulator has made this many steps.
    pub limit: usize,
}

impl Site<'_> {
    pub fn has_steps(&self, simulator: &Simulator) -> bool {
        simulator.steps() <= self.limit
    }

    /// Whether a reading can start at a cell: its first token is in the text, and no repair touches that.
    pub fn can_start_at(&self, simulator: &Simulator, cell: usize) -> bool {
        let origin = simulator.stacks.real[cell].origin;
        origin.start < origin.end
            && origin.start < self.error.start
            && self.history.allows_start_at(origin)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::recovery) enum Author {
    Text,
    EarlierRepair,
    Change,
}

#[derive(Clone, Copy)]
pub(in crate::recovery) struct Step {
    /// The point in front of the edit.
    pub point: Point,
    pub edit: Edit,
    pub author: Author,
}

/// Edits that take the place of the steps from `index` on, and the point from which the text is read
/// after them.
pub(in crate::recovery) struct Change<'a> {
    pub index: usize,
    pub edits: &'a [Edit],
    pub after: Cursor,
}

#[derive(Clone)]
pub(in crate::recovery) struct Trail {
    /// The cells of the real stack that a reading could start at, the lowest first, each with the
    /// index of its first step.
    pub starts: Vec<(usize, usize)>,
    pub steps: Vec<Step>,
    /// The point in front of the error, unless the trail has passed it. The point then lies after the
    /// first token past the error, or its stack has accepted the input.
    pub end: Point,
    pub has_passed: bool,
}

impl Trail {
    fn at(end: Point) -> Self {
        Self { starts: Vec::new(), steps: Vec::new(), end, has_passed: false }
    }

    /// The text as the parser has read it, from a cell on or else from the nearest one under it.
    pub fn read(simulator: &mut Simulator, site: Site, cell: usize) -> Option<Self> {
        let (tables, real) = (simulator.tables, simulator.stacks.real);
        let mut cell =
            (cell.saturating_sub(2).max(1)..=cell).rfind(|&it| site.can_start_at(simulator, it))?;
        // Empty symbols in front of the token were reduced for it, and might not be for another.
        while cell > 1 && real[cell - 1].origin == real[cell].origin {
            cell -= 1;
        }
        let shifted = &shifted_tokens(tables, &real[cell..]);
        let at = simulator.source.lexer()?.rewind(site.at, shifted, real[cell].origin.before);
        let end = (simulator.stacks.real_config(cell), at);
        let mut trail = Self::at(end);
        trail.has_passed = trail.advance(simulator, site, None)?;
        // Only pushes of the lexer's mode are rewound, so a reading that has changed it otherwise goes astray.
        let (config, at) = trail.end;
        let is_at_error =
            (at.position, at.context.modes) == (site.at.position, site.at.context.modes);
        if trail.has_passed
            || !is_at_error
            || count_differences(simulator, config, Configuration::of(real)).is_none()
        {
            return None;
        }
        for cell in (cell..real.len()).filter(|&it| site.can_start_at(simulator, it)) {
            let start = real[cell].origin.start;
            let after = trail.steps.partition_point(|step| step.point.1.position <= start);
            let index = after
                .checked_sub(1)
                .filter(|&it| trail.starts.last().is_none_or(|last| last.1 < it));
            trail.starts.extend(index.map(|index| (cell, index)));
        }
        Some(trail)
    }

    /// The trail with a change, if that gets at least to the error. A change that comes to a point which
    /// another has `seen` does no better than that one.
    pub fn with(
        &self,
        simulator: &mut Simulator,
        site: Site,
        change: Change,
        seen: Option<&mut Map>,
    ) -> Option<Self> {
        let mut rest = Self::at(self.point_at(change.index));
        rest.apply(simulator, change.edits, change.after, Author::Change)?;
        rest.has_passed = rest.advance(simulator, site, seen)?;
        if !rest.has_passed && rest.end.1.position < site.at.position {
            return None;
        }
        simulator.stacks.count_steps(change.index / CELLS_PER_STEP);
        Some(Self {
            starts: self.starts.iter().copied().filter(|start| start.1 <= change.index).collect(),
            steps: [&self.steps[..change.index], &rest.steps].concat(),
            ..rest
        })
    }

    fn apply(
        &mut self,
        simulator: &mut Simulator,
        edits: &[Edit],
        after: Cursor,
        author: Author,
    ) -> Option<()> {
        for (index, &edit) in edits.iter().enumerate() {
            self.steps.push(Step { point: self.end, edit, author });
            if let Some(token) = edit.token() {
                self.end.0 =
                    take_one_way(simulator, self.end.0, token, (&edits[index + 1..], after))?;
            }
        }
        self.end.1 = after;
        Some(())
    }

    /// Takes tokens until one is refused, or one past the error is taken. Tells whether one was.
    fn advance(
        &mut self,
        simulator: &mut Simulator,
        site: Site,
        mut seen: Option<&mut Map>,
    ) -> Option<bool> {
        let (mut repairs, mut passed) = (site.history.since(self.end.1.position), 0);
        while site.has_steps(simulator) {
            let (config, at) = self.end;
            if seen.as_mut().is_some_and(|seen| !seen.intern(key(config, at, 0)).1) {
                break;
            }
            // A change may have made one token of the place of an earlier repair.
            while repairs.first().is_some_and(|repair| repair.at.position < at.position) {
                repairs = &repairs[1..];
            }
            if let Some(repair) = repairs.first().filter(|repair| repair.at == at) {
                self.apply(simulator, &repair.edits, repair.after, Author::EarlierRepair)?;
                repairs = &repairs[1..];
                continue;
            }
            let (lexeme, after) = simulator.read_on(&[config], at);
            // The answers of conditions are not known any more.
            let is_decided = simulator.tables.automaton.is_token(lexeme.kind);
            let is_past = lexeme.start >= site.error.start && lexeme.start < lexeme.end;
            let next = (is_decided || is_past)
                .then(|| take_one_way(simulator, config, lexeme.kind, (&[], after)));
            let Some(next) = next.flatten() else { return Some(false) };
            if lexeme.kind == Kind::END {
                self.end.0 = next;
                return Some(true);
            }
            self.steps.push(Step {
                point: self.end,
                edit: Edit::Keep(lexeme, at),
                author: Author::Text,
            });
            self.end = (next, after);
            passed += usize::from(is_past);
            if is_past && (!next.is_split || passed == MAX_TOKENS_TO_CLOSE_FORK) {
                return Some(true);
            }
        }
        None
    }

    /// Whether the values of these steps can be given up: they are at most so many, no statement ends
    /// among them, and no earlier repair lies there.
    pub fn is_expendable(&self, tables: &Tables, steps: Range<usize>, most: usize) -> bool {
        let ends_statement = |index: usize, token| {
            let stack = self.stack_after(index);
            !stack.is_split
                && tables.role(stack.state) == Role::Separator
                && !tables.separates_within_statement(token)
        };
        steps.len() <= most
            && steps.into_iter().all(|index| match self.steps[index] {
                Step { author: Author::Text, edit: Edit::Keep(it, _), .. } => {
                    !ends_statement(index, it.kind)
                }
                step => step.author == Author::Change,
            })
    }

    /// The index of the step that takes a token of the text which ends at this offset.
    pub fn token_ending_at(&self, end: usize) -> Option<usize> {
        self.steps.iter().position(|step| {
            step.author == Author::Text && matches!(step.edit, Edit::Keep(it, _) if it.end == end)
        })
    }

    /// The changes that it has made to the text.
    pub fn changes(&self) -> impl Iterator<Item = EarlierRepair> {
        let mut end = 0;
        self.steps.chunk_by(|a, b| a.author == b.author).filter_map(move |run| {
            end += run.len();
            let after = self.point_at(end).1;
            let edits = || run.iter().map(|step| step.edit).collect();
            (run[0].author == Author::Change).then(|| EarlierRepair {
                at: run[0].point.1,
                edits: edits(),
                after,
            })
        })
    }

    /// The point in front of the step at `index`, or after the last one.
    pub fn point_at(&self, index: usize) -> Point {
        self.steps.get(index).map_or(self.end, |step| step.point)
    }

    /// The stack after the step at `index`.
    pub fn stack_after(&self, index: usize) -> Configuration {
        self.point_at(index + 1).0
    }

    /// The line that the step at `index` starts, if it does.
    pub fn line_at(&self, simulator: &Simulator, index: usize) -> Option<LineStart> {
        let Edit::Keep(lexeme, at) = self.steps[index].edit else { return None };
        let stack = Some(self.stack_after(index)).filter(|&it| it != Configuration::ACCEPTED)?;
        LineStart::of(simulator, lexeme, at, stack)
    }

    /// The margins after the first `count` steps. `nested` gets each step whose line is taken into a
    /// construct that should have ended before it, and the margins in front of that line.
    pub fn margins(
        &self,
        simulator: &mut Simulator,
        site: Site,
        count: usize,
        nested: &mut dyn FnMut(usize, &Margins),
    ) -> Margins {
        let first_cell = self.starts.first().map_or(0, |start| start.0);
        let (mut margins, _) = Margins::of_stack(simulator, first_cell, site.at);
        for index in 0..count {
            if !site.has_steps(simulator) {
                break;
            }
            let Some(line) = self.line_at(simulator, index) else { continue };
            let fit = margins.fit(simulator, line);
            if let (Fit::Nested(_), Author::Text) = (fit, self.steps[index].author) {
                nested(index, &margins);
            }
            margins.add(simulator, line, fit);
        }
        margins
    }
}
