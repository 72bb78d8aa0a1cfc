//! What a token's reductions do at one cell, whatever lies under it.

use crate::lookahead::readings::Moves;
use alloc::vec::Vec;
use sentential_format::automaton::{Action, Code};

/// Reductions in order, each with the number of cells that it has yet to pop.
pub(super) type Reductions = Vec<(Code, u16)>;

/// A state that the reductions push above the cell, or `None` for the cell itself.
type Level = Option<u16>;

/// The reductions that go on under a cell in `state`, or `None` if the token is shifted before. The
/// cell is reached by those that are `arriving`, or else it is the top.
pub(super) fn cross(
    moves: &Moves,
    state: u16,
    arriving: Option<&Reductions>,
) -> Option<Reductions> {
    let mut crossing = Crossing { moves, items: Vec::new(), edges: Vec::new() };
    match arriving {
        Some(arriving) => arriving.iter().for_each(|&(code, left)| crossing.add(None, code, left)),
        None => crossing.act(None, state)?,
    }
    let mut next = 0;
    while let Some(&(level, code, left)) = crossing.items.get(next) {
        next += 1;
        match (left, moves.tables.automaton.reduction(code)) {
            (0, Some(it)) => {
                crossing.push(moves.tables.automaton.goto(level.unwrap_or(state), it), level)?
            }
            _ => crossing.pop(level, code, left),
        }
    }
    let leaving = crossing.items.iter().filter(|&&(level, _, left)| level.is_none() && left > 0);
    let mut leaving = Vec::from_iter(leaving.map(|&(_, code, left)| (code, left - 1)));
    leaving.sort_unstable();
    Some(leaving)
}

/// The pushed states form a graph, since empty rules may push one on itself.
struct Crossing<'a> {
    moves: &'a Moves<'a>,
    /// Each reduction that has come to a level, with the cells that it has yet to pop from there.
    items: Vec<(Level, Code, u16)>,
    /// Each pushed state with a level under it.
    edges: Vec<(u16, Level)>,
}

impl Crossing<'_> {
    fn add(&mut self, level: Level, code: Code, left: u16) {
        if !self.items.contains(&(level, code, left)) {
            self.items.push((level, code, left));
        }
    }

    /// Begins the reductions of a level that is in `state`. It gives `None` if that shifts the token.
    fn act(&mut self, level: Level, state: u16) -> Option<()> {
        let (automaton, only) = (&self.moves.tables.automaton, [self.moves.column.action(state)]);
        let codes =
            if let Action::Fork(choices) = automaton.decode(only[0]) { choices } else { &only };
        for &code in codes {
            match automaton.decode(code) {
                Action::Shift(_) | Action::Accept => return None,
                Action::Reduce(reduction) => self.add(level, code, reduction.length() as u16),
                Action::Fork(_) | Action::Error => {}
            }
        }
        Some(())
    }

    fn push(&mut self, state: u16, under: Level) -> Option<()> {
        if self.edges.contains(&(state, under)) {
            return Some(());
        }
        self.edges.push((state, under));
        for index in 0..self.items.len() {
            let (level, code, left) = self.items[index];
            if level == Some(state) && left > 0 {
                self.add(under, code, left - 1);
            }
        }
        self.act(Some(state), state)
    }

    fn pop(&mut self, level: Level, code: Code, left: u16) {
        for index in 0..self.edges.len() {
            let (state, under) = self.edges[index];
            if level == Some(state) {
                self.add(under, code, left - 1);
            }
        }
    }
}
