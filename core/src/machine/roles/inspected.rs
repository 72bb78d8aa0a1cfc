//! Which cells of the stack the runtime may look at when it searches for an opener.

use super::Roles;
use super::spelling::Spelling;
use crate::machine::{Machine, Move, State};
use sentential_format::tables::MAX_SYMBOLS_TO_KEYWORD;

/// What the search for an opener may read from the cell of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Inspection {
    Nothing,
    State,
    /// The token that leads to the state may turn out to be the opener.
    StateAndSpan,
}

impl Roles<'_> {
    /// By state: what its cell must hold for the runtime to find openers. The runtime reads the
    /// openers themselves, the states under a tail that a pair reaches into, and all that lies
    /// between a bracket that a keyword closes and the keyword under that bracket.
    pub fn inspected_cells(&self, machine: &Machine) -> Vec<Inspection> {
        let mut cells = vec![Inspection::Nothing; machine.states.len()];
        self.lookup.asked.iter().for_each(|&state| cells[state] = Inspection::State);
        let mut brackets = Vec::new();
        for (index, state) in machine.states.iter().enumerate() {
            for opening in self.openings(state) {
                cells[index] = Inspection::StateAndSpan;
                if opening.is_closed_by_keyword && !self.is_keyword(state) {
                    brackets.push(index);
                }
            }
        }
        if !brackets.is_empty() {
            self.add_cells_down_to_keywords(machine, brackets, &mut cells);
        }
        cells
    }

    fn add_cells_down_to_keywords(
        &self,
        machine: &Machine,
        brackets: Vec<usize>,
        cells: &mut [Inspection],
    ) {
        let is_keyword = Vec::from_iter(machine.states.iter().map(|state| self.is_keyword(state)));
        let sources = sources(machine, &is_keyword);
        // Each state comes with the number of symbols that the search may still look at under it.
        let mut open = Vec::from_iter(brackets.into_iter().map(|it| (it, MAX_SYMBOLS_TO_KEYWORD)));
        let mut most_left = vec![0; cells.len()];
        while let Some((state, left)) = open.pop() {
            if left <= most_left[state] {
                continue;
            }
            most_left[state] = left;
            for &under in &sources[state] {
                if is_keyword[under] {
                    cells[under] = Inspection::StateAndSpan;
                } else {
                    cells[under] = cells[under].max(Inspection::State);
                    open.push((under, left - usize::from(machine.states[under].symbol.is_some())));
                }
            }
        }
    }

    fn is_keyword(&self, state: &State) -> bool {
        self.spelling(state) == Some(Spelling::Keyword)
    }
}

/// By state: the states that can lie right under it. The search ends at a keyword, so those get
/// none, which spares most of the shifts of a large grammar.
fn sources(machine: &Machine, is_keyword: &[bool]) -> Vec<Vec<usize>> {
    let mut sources = vec![Vec::new(); machine.states.len()];
    for (index, state) in machine.states.iter().enumerate() {
        for (_, target) in &state.shifts {
            if !is_keyword[target.index()] {
                sources[target.index()].push(index);
            }
        }
        for (_, target) in &state.gotos {
            sources[target.index()].push(index);
        }
        for (step, _) in &state.moves {
            if let Move::Predict(target) = step {
                sources[target.index()].push(index);
            }
        }
    }
    sources
}
