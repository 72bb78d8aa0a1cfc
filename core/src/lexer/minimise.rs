//! Hopcroft's minimisation. Edges to the dead state are left out, which is sound because every
//! first block is used as a splitter (Valmari and Lehtinen).

use super::{DEAD, Dfa};
use std::collections::BTreeMap;

/// The states, ordered so that each block is a range, with its marked states at the front.
struct Partition {
    states: Vec<usize>,
    places: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    marked_end: usize,
    end: usize,
}

pub fn minimise(dfa: &Dfa) -> Dfa {
    let mut incoming = vec![Vec::new(); dfa.state_count()];
    for state in 0..dfa.state_count() {
        let (row, mut class) = (dfa.row(state), 0);
        while class < row.len() {
            if row[class] as usize != DEAD {
                incoming[row[class] as usize].push((class, state));
            }
            class += 1;
        }
    }

    // A split appends its smaller half, so the blocks still to be used are those past `splitter`.
    let mut partition = Partition::by_candidates(dfa);
    let mut sources = vec![Vec::new(); dfa.class_count];
    let (mut splitter, mut classes) = (0, Vec::new());
    while let Some(&Block { start, end, .. }) = partition.blocks.get(splitter) {
        for &target in &partition.states[start..end] {
            for &(class, source) in &incoming[target] {
                if sources[class].is_empty() {
                    classes.push(class);
                }
                sources[class].push(source);
            }
        }
        while let Some(class) = classes.pop() {
            partition.split_off(&sources[class]);
            sources[class].clear();
        }
        splitter += 1;
    }
    partition.quotient(dfa)
}

impl Partition {
    fn by_candidates(dfa: &Dfa) -> Self {
        let mut groups = BTreeMap::new();
        for (state, candidates) in dfa.candidates.iter().enumerate() {
            groups.entry((state != DEAD, candidates)).or_insert_with(Vec::new).push(state);
        }
        let (mut states, mut blocks) = (Vec::new(), Vec::new());
        let (mut places, mut block_of) = (vec![0; dfa.state_count()], vec![0; dfa.state_count()]);
        for group in groups.values() {
            let start = states.len();
            for &state in group {
                (places[state], block_of[state]) = (states.len(), blocks.len());
                states.push(state);
            }
            blocks.push(Block { start, marked_end: start, end: states.len() });
        }
        Self { states, places, block_of, blocks }
    }

    /// Parts the distinct states `marked` from the others of their blocks.
    fn split_off(&mut self, marked: &[usize]) {
        let mut touched = Vec::new();
        for &state in marked {
            let block = &mut self.blocks[self.block_of[state]];
            if block.end - block.start == 1 {
                continue;
            }
            if block.marked_end == block.start {
                touched.push(self.block_of[state]);
            }
            let (place, other) = (self.places[state], self.states[block.marked_end]);
            (self.states[place], self.places[other]) = (other, place);
            (self.states[block.marked_end], self.places[state]) = (state, block.marked_end);
            block.marked_end += 1;
        }
        for index in touched {
            let Block { start, marked_end: middle, end } = self.blocks[index];
            let front = Block { start, marked_end: start, end: middle };
            let back = Block { start: middle, marked_end: middle, end };
            let (small, large) =
                if middle - start < end - middle { (front, back) } else { (back, front) };
            self.blocks[index] = large;
            if small.start < small.end {
                for &state in &self.states[small.start..small.end] {
                    self.block_of[state] = self.blocks.len();
                }
                self.blocks.push(small);
            }
        }
    }

    /// The automaton with one state for each block. The dead state is alone in the first.
    fn quotient(&self, dfa: &Dfa) -> Dfa {
        let mut transitions = Vec::with_capacity(self.blocks.len() * dfa.class_count);
        let mut candidates = Vec::with_capacity(self.blocks.len());
        for block in &self.blocks {
            let state = self.states[block.start];
            for &target in dfa.row(state) {
                transitions.push(self.block_of[target as usize] as u16);
            }
            candidates.push(dfa.candidates[state].clone());
        }
        let starts = dfa.starts.iter().map(|&start| self.block_of[start]).collect();
        Dfa { class_count: dfa.class_count, transitions, candidates, starts }
    }
}
