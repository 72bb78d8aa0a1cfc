//! The parser's stack, which the engine's loop and direct code both run on.

use crate::Span;
use crate::values::unlikely;
use alloc::vec::Vec;
use sentential_format::tables::Tables;

/// Enough for a short input, whose parse would otherwise be spent on clearing cells.
const FIRST_CAPACITY: usize = 16;

/// Where the parser stands: at the token that it is shifting, or that it is reducing in front of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Location {
    /// The end of the token before, or zero.
    pub before: usize,
    pub start: usize,
    pub end: usize,
}

impl Location {
    pub(crate) fn span(self) -> Span {
        Span { start: self.start, end: self.end }
    }
}

/// A state on the stack, and where its symbol lies.
#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub(crate) state: u16,
    /// The first token of the cell's symbol, or the token after it if the symbol is empty. An error
    /// points there, and a repair that pops the cell goes back there.
    pub(crate) origin: Location,
}

pub(crate) struct Stack {
    /// The cells up to `top`, and spare room.
    cells: Vec<Cell>,
    top: usize,
    /// The cells under this index have not changed since the last call of `catch_up`.
    intact: usize,
    /// The cells under this index have not changed since the last call of `take_unchanged`.
    unchanged: usize,
    /// The nesting up to each cell. It is counted only while the stack is higher than `max_depth`.
    depths: Vec<usize>,
}

impl Stack {
    pub fn new(start: u16) -> Self {
        let first = Cell { state: start, origin: Location::default() };
        Self { top: 0, ..Self::of(&[first; FIRST_CAPACITY]) }
    }

    /// A stack of these cells, of which there is at least one.
    pub fn of(cells: &[Cell]) -> Self {
        let top = cells.len() - 1;
        Self { cells: cells.into(), top, intact: 0, unchanged: 0, depths: Vec::new() }
    }

    #[inline(always)]
    pub fn cells(&self) -> &[Cell] {
        self.cells_up_to(self.top)
    }

    #[inline(always)]
    pub fn cells_up_to(&self, top: usize) -> &[Cell] {
        self.cells.split_at(top + 1).0
    }

    #[inline(always)]
    pub fn top(&self) -> usize {
        self.top
    }

    /// Code that runs keeps the top in a register, and stores it here when it pauses.
    #[inline(always)]
    pub fn set_top(&mut self, top: usize) {
        self.top = top;
    }

    #[inline(always)]
    pub fn cell(&self, index: usize) -> &Cell {
        &self.cells[index]
    }

    /// Direct code may ask for a cell that it has never written, when the answer does not matter.
    #[inline(always)]
    pub fn state_at(&self, index: usize) -> u16 {
        self.cells.get(index).map_or(0, |cell| cell.state)
    }

    /// The cell at `index`, for which room is made if it is a new one.
    #[inline(always)]
    pub fn cell_mut(&mut self, index: usize) -> &mut Cell {
        while index >= self.cells.len() {
            self.grow(index);
        }
        &mut self.cells[index]
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, index: usize) {
        self.cells.resize((index + 1).next_power_of_two(), Cell::default());
    }

    /// Notes that the cell at `index` is changing, and with it all those above.
    #[inline(always)]
    pub fn touch(&mut self, index: usize) {
        if index < self.intact {
            unlikely();
            self.intact = index;
        }
    }

    /// Ends a reduction by writing its goto. The cell keeps its origin, unless it is a `new` one.
    /// Gives the cells from there on, which still have the origins of the symbols that are reduced.
    #[inline(always)]
    pub fn put_goto(&mut self, index: usize, state: u16, new: Option<Location>) -> &[Cell] {
        self.touch(index);
        let cell = self.cell_mut(index);
        cell.state = state;
        if let Some(origin) = new {
            cell.origin = origin;
        }
        &self.cells[index..]
    }

    /// Makes the cell at `index` the top, in `state`, and gives the state that it had.
    #[inline]
    pub fn replace_top(&mut self, index: usize, state: u16) -> u16 {
        self.top = index;
        self.touch(index);
        core::mem::replace(&mut self.cell_mut(index).state, state)
    }

    pub fn truncate(&mut self, height: usize) {
        self.top = height - 1;
        self.touch(height);
    }

    fn catch_up(&mut self) {
        let intact = core::mem::replace(&mut self.intact, self.top + 1);
        self.unchanged = self.unchanged.min(intact);
        self.depths.truncate(intact);
    }

    /// How many of the lowest cells are as they were at the last call.
    pub fn take_unchanged(&mut self) -> usize {
        self.catch_up();
        core::mem::replace(&mut self.unchanged, self.top + 1)
    }

    /// How many of the cells count towards `max_depth`.
    #[cold]
    pub fn depth(&mut self, tables: &Tables) -> usize {
        self.catch_up();
        let mut depth = self.depths.last().copied().unwrap_or(0);
        for cell in &self.cells[self.depths.len()..=self.top] {
            depth += usize::from(tables.nests(cell.state));
            self.depths.push(depth);
        }
        depth
    }
}
