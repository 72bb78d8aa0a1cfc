//! The choices that a reading has made, and which of two readings of one text wins.
//!
//! Two such readings make the same moves up to the first fork where they choose differently. The
//! choices there are numbered with the shift first and then by arm, so the lower one wins a tie.

use alloc::vec::Vec;

/// A sequence of choices. Later ones have higher numbers.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::lookahead) struct History(u32);

const EMPTY: History = History(0);

/// One way to derive a stretch of the input.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    pub weight: i64,
    pub history: History,
}

/// One choice, or two histories in a row.
#[derive(Clone, Copy)]
struct Rope {
    first: u16,
    length: u32,
    parts: [History; 2],
}

#[derive(Default)]
pub(super) struct Histories {
    ropes: Vec<Rope>,
    /// Spare room for the parts that are still to be visited.
    open: [Vec<History>; 2],
}

impl Histories {
    pub fn clear(&mut self) {
        self.ropes.clear();
    }

    pub fn len(&self) -> usize {
        self.ropes.len()
    }

    pub fn next(&self) -> History {
        History(self.ropes.len() as u32 + 1)
    }

    fn add(&mut self, rope: Rope) -> History {
        self.ropes.push(rope);
        History(self.ropes.len() as u32)
    }

    fn rope(&self, history: History) -> Rope {
        self.ropes[history.0 as usize - 1]
    }

    pub fn choice(&mut self, choice: u16) -> History {
        self.add(Rope { first: choice, length: 1, parts: [EMPTY; 2] })
    }

    pub fn join(&mut self, [left, right]: [Reading; 2]) -> Reading {
        let history = match [left.history, right.history] {
            [EMPTY, only] | [only, EMPTY] => only,
            parts => {
                let [left, right] = parts.map(|part| self.rope(part));
                self.add(Rope { length: left.length.saturating_add(right.length), parts, ..left })
            }
        };
        Reading { weight: left.weight.saturating_add(right.weight), history }
    }

    /// Whether `ours` wins over `theirs`. Each is a reading in two parts.
    pub fn wins(&mut self, ours: [Reading; 2], theirs: [Reading; 2], steps: &mut usize) -> bool {
        let weights = [ours, theirs].map(|[left, right]| left.weight.saturating_add(right.weight));
        if weights[0] != weights[1] {
            return weights[0] > weights[1];
        }
        for (open, parts) in self.open.iter_mut().zip([ours, theirs]) {
            open.clear();
            open.extend(parts.iter().rev().map(|it| it.history).filter(|&it| it != EMPTY));
        }
        while let (Some(&ours), Some(&theirs)) = (self.open[0].last(), self.open[1].last()) {
            let ropes = [self.rope(ours), self.rope(theirs)];
            if ropes[0].first != ropes[1].first {
                return ropes[0].first < ropes[1].first;
            }
            let longer = usize::from(ropes[1].length > ropes[0].length);
            self.open[longer].pop();
            if ours == theirs || ropes[longer].length == 1 {
                self.open[1 - longer].pop();
            } else {
                self.open[longer].extend(ropes[longer].parts.iter().rev());
            }
            *steps += 1;
        }
        false
    }

    pub fn list_backwards(&mut self, history: History, until: History, choices: &mut Vec<u16>) {
        self.open[0].clear();
        self.open[0].extend((history != EMPTY).then_some(history));
        while let Some(history) = self.open[0].pop() {
            match self.rope(history) {
                Rope { length: 1, first, .. } => choices.extend((history < until).then_some(first)),
                Rope { parts, .. } => self.open[0].extend(parts),
            }
        }
    }
}
