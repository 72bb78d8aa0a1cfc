//! Indentation as evidence of where the writer meant each construct to end, in any language.
//!
//! A *margin* is a line whose first token is still on the stack. A later line that starts no further
//! right, and could be its sibling, most likely is one. A reading that takes such a line into the
//! open construct is suspect, and one that takes it as a sibling is back on the writer's track.

use crate::indentation;
use crate::lookahead::{Configuration, Simulator};
use crate::recovery::likeness::top_index;
use crate::recovery::tuning::MAX_OPEN_CELLS;
use crate::source::{Context, Cursor, Lexeme, Phase};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::{Insertion, Role};

#[derive(Clone, Copy)]
pub(in crate::recovery) struct Margin {
    /// The stack under the cell that the line starts in, and the index of that cell.
    under: Configuration,
    pub cell: usize,
    width: usize,
}

/// The margins of one stack, the lowest first. Their widths never fall.
#[derive(Clone, Default)]
pub(in crate::recovery) struct Margins(Vec<Margin>);

/// The first token of a line, as one reading has taken it.
#[derive(Clone, Copy)]
pub(in crate::recovery) struct LineStart {
    pub kind: Kind,
    pub width: usize,
    /// The stack whose top cell starts with the token.
    pub stack: Configuration,
}

/// How a reading agrees with the indentation of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::recovery) enum Fit {
    /// The indentation says nothing.
    Unknown,
    /// The line follows the one at its margin, which is complete.
    Sibling,
    /// The line is taken into a construct that should have ended before it. The line of that starts in this cell.
    Nested(usize),
    /// The construct that the line seems to belong to has ended before it.
    Outside,
}

impl LineStart {
    /// Gives `None` unless `lexeme`, which was read at `at` and has led to `stack`, starts a line.
    #[inline]
    pub fn of(
        simulator: &Simulator,
        lexeme: Lexeme,
        at: Cursor,
        stack: Configuration,
    ) -> Option<Self> {
        let width = width_at(simulator.source.bytes()?, lexeme)?;
        // The indentation of a line that a repair has moved is no evidence.
        let is_realigned = at.position == lexeme.start && at.context.phase == Phase::Aligned;
        (!stack.is_split && !is_realigned).then_some(Self { kind: lexeme.kind, width, stack })
    }
}

/// The indentation of the line that `lexeme` starts, if it does.
#[inline]
pub(in crate::recovery) fn width_at(text: &[u8], lexeme: Lexeme) -> Option<usize> {
    let is_visible = lexeme.start < lexeme.end && !indentation::is_break(&text[lexeme.start]);
    is_visible.then(|| indentation::of_first_token(text, lexeme.start))?
}

impl Margins {
    /// The margins of the lowest `height` cells of the real stack, whose tokens end before `at`.
    /// Also gives the lowest cell of a construct that has already taken in a line which it should not.
    pub fn of_stack(simulator: &mut Simulator, height: usize, at: Cursor) -> (Self, Option<usize>) {
        let (mut margins, mut suspect) = (Self::default(), None);
        let mut last_start = None;
        for cell in height.saturating_sub(MAX_OPEN_CELLS).max(1)..height {
            let origin = simulator.stacks.real[cell].origin;
            let lexeme = Lexeme { kind: Kind::INVALID, start: origin.start, end: origin.end };
            let text = simulator.source.bytes().filter(|_| last_start != Some(origin.start));
            let Some(width) = text.and_then(|it| width_at(it, lexeme)) else {
                continue;
            };
            last_start = Some(origin.start);
            let context = Context { phase: Phase::InLine, ..at.context };
            let is_deepest = margins.0.last().is_none_or(|last| last.width < width);
            let lexer = simulator.source.lexer().filter(|_| !is_deepest);
            let kind = lexer.map_or(lexeme.kind, |lexer| {
                lexer.peek(Cursor { position: origin.start, context }).0.kind
            });
            let stack = simulator.stacks.real_config(cell + 1);
            let line = LineStart { kind, width, stack };
            let fit = margins.fit(simulator, line);
            margins.add(simulator, line, fit);
            if let Fit::Nested(lowest) = fit {
                suspect = Some(suspect.map_or(lowest, |other: usize| other.min(lowest)));
            }
        }
        (margins, suspect.and_then(|cell| within_brackets(simulator, cell)))
    }

    pub fn are_all_left_of(&self, width: usize) -> bool {
        self.0.last().is_some_and(|deepest| deepest.width < width)
    }

    /// The cells in which the lines start, the highest first.
    pub fn cells(&self) -> impl Iterator<Item = usize> {
        self.0.iter().rev().map(|margin| margin.cell)
    }

    /// Makes a margin of a line that has this `fit`. Where it does not fit, the text may just be laid
    /// out in another way, so the margins that it contradicts are no evidence any more.
    pub fn add(&mut self, simulator: &mut Simulator, line: LineStart, fit: Fit) {
        let (mut under, cell) = under_top(simulator, line.stack);
        let new = Margin { under, cell, width: line.width };
        let mut height = cell;
        while let Some(&last) = self.0.last() {
            let is_contradicted = matches!(fit, Fit::Nested(_)) && last.width >= line.width;
            if last.cell < cell && cell - last.cell <= MAX_OPEN_CELLS {
                while height > last.cell {
                    (under, height) = (simulator.stacks.pop(under), height - 1);
                }
                if under == last.under && last.width <= line.width && !is_contradicted {
                    break;
                }
            }
            self.0.pop();
        }
        self.0.push(new);
    }

    pub fn fit(&self, simulator: &mut Simulator, line: LineStart) -> Fit {
        self.fit_after(simulator, line, usize::MAX)
    }

    /// Judges a line that comes after others, of which the least indented was at `ceiling`. The margins
    /// that are deeper than that have ended.
    pub fn fit_after(&self, simulator: &mut Simulator, line: LineStart, ceiling: usize) -> Fit {
        let open = &self.0[..self.0.partition_point(|margin| margin.width <= ceiling)];
        let first = open.partition_point(|margin| margin.width < line.width);
        let Some(&level) = open.get(first) else { return Fit::Unknown };
        // A token such as `else` or `}` goes on with the construct at its own margin.
        let begins = begins_sibling(simulator, level, line.kind);
        let ended = open[first..].iter().find(|margin| begins || margin.width > line.width);
        let mut walk = under_top(simulator, line.stack);
        if walk.1 > level.cell + MAX_OPEN_CELLS {
            return Fit::Unknown;
        }
        // If the stack under a margin has changed, its cells now hold another construct.
        let unfinished = ended.and_then(|ended| {
            lowest_unfinished(simulator, &mut walk, ended.cell).filter(|_| walk.0 == ended.under)
        });
        if let Some(start) = unfinished.and_then(|cell| self.cells().find(|&it| it <= cell)) {
            return Fit::Nested(start);
        }
        if level.width == line.width {
            lowest_unfinished(simulator, &mut walk, level.cell);
            return match walk.0 == level.under {
                true if begins => Fit::Sibling,
                true => Fit::Unknown,
                false => Fit::Outside,
            };
        }
        // The line lies between two margins, and so in the construct of the lower one.
        let outer = open[..first].last().filter(|_| begins);
        let has_ended = outer.is_some_and(|outer| {
            let mut walk = under_top(simulator, line.stack);
            lowest_unfinished(simulator, &mut walk, outer.cell).is_none()
        });
        if has_ended { Fit::Outside } else { Fit::Unknown }
    }
}

/// Where `layout` has blocks, only a bracket can take in a line against its indentation. Gives the
/// lowest one from a cell on there, and otherwise the cell itself.
fn within_brackets(simulator: &mut Simulator, cell: usize) -> Option<usize> {
    let layout = simulator.source.lexer().and_then(|lexer| lexer.layout());
    let Some(layout) = layout.filter(|layout| layout.blocks.is_some()) else { return Some(cell) };
    let (tables, real) = (simulator.tables, simulator.stacks.real);
    let is_opener = |token| layout.brackets.iter().any(|&(opener, _)| opener == token);
    (cell..real.len()).find(|&cell| tables.token(real[cell].state).is_some_and(is_opener))
}

/// Pops a stack of some height down to `least` cells. Gives the lowest of the popped cells that holds
/// a keyword or punctuation, and so belongs to a construct that is not finished.
fn lowest_unfinished(
    simulator: &mut Simulator,
    (stack, height): &mut (Configuration, usize),
    least: usize,
) -> Option<usize> {
    let (tables, mut lowest) = (simulator.tables, None);
    while *height > least {
        *height -= 1;
        let is_fixed =
            tables.token(stack.state).is_some_and(|it| tables.insertion(it) == Insertion::Fixed);
        if is_fixed && tables.role(stack.state) != Role::Separator {
            lowest = Some(*height);
        }
        *stack = simulator.stacks.pop(*stack);
    }
    lowest
}

/// A single stack without its top cell, and the index of that cell.
fn under_top(simulator: &mut Simulator, stack: Configuration) -> (Configuration, usize) {
    (simulator.stacks.pop(stack), top_index(simulator, stack))
}

/// Whether the token could stand in place of the first one of the margin's line.
fn begins_sibling(simulator: &mut Simulator, margin: Margin, kind: Kind) -> bool {
    let taken = (kind != Kind::END).then(|| simulator.feed_first(margin.under, kind)).flatten();
    taken.is_some_and(|mut stack| {
        if stack.is_split {
            return true;
        }
        let tables = simulator.tables;
        let begins = tables.begins_arm(stack.state) && tables.role(stack.state) != Role::Separator;
        for _ in margin.cell..=top_index(simulator, stack) {
            stack = simulator.stacks.pop(stack);
        }
        begins && stack == margin.under
    })
}
