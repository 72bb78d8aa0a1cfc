//! How far the parse gets after a repair, which tells apart repairs of one cost.

use super::key;
use crate::lookahead::{Configuration, Simulator};
use crate::map::Map;
use crate::source::Cursor;
use alloc::vec::Vec;
use sentential_format::kind::Kind;

/// The most tokens after an error that are looked at. A repair that unbalances blocks fails
/// only when the outermost one ends, so this is about the length of a file.
pub(super) const FAR: u32 = 5_000;
/// A repair that is dearer or reaches back must get this many tokens further, or to the end.
pub(super) const MIN_GAIN: u32 = 12;
/// As many are looked at even when the steps are used up.
const MIN_HORIZON: u32 = 8;

/// Most repairs soon lead to the same stack, so what one reaches is kept for the others.
#[derive(Default)]
pub(super) struct Ranking {
    passed: Map,
    /// For each point in `passed`.
    reaches: Vec<u32>,
}

impl Ranking {
    /// How many tokens after the error lie before the next one, if `consumed` lie before `at`.
    pub fn reach(
        &mut self,
        simulator: &mut Simulator,
        config: Configuration,
        mut at: Cursor,
        mut consumed: u32,
        limit: usize,
    ) -> u32 {
        let (mut configs, mut next) = (alloc::vec![config], Vec::new());
        let mut points = self.reaches.len();
        let reach = loop {
            if consumed >= if simulator.steps() > limit { MIN_HORIZON } else { FAR } {
                break consumed;
            }
            if let [only] = configs[..] {
                let (point, _) = self.passed.intern(key(only, at, 0));
                match self.reaches.get(point) {
                    Some(&reach) => break reach,
                    None => points = point + 1,
                }
            }
            let (lexeme, after) = simulator.read(&configs, at);
            simulator.feed_all(&configs, lexeme.kind, &mut next);
            core::mem::swap(&mut configs, &mut next);
            match (configs.is_empty(), lexeme.kind) {
                (true, _) => break consumed,
                (false, Kind::END) => break u32::MAX,
                (false, _) => (at, consumed) = (after, consumed + 1),
            }
        };
        self.reaches.resize(points, reach);
        reach
    }
}

/// Where the next error starts, however far that is, or `usize::MAX` if there is none.
pub(super) fn next_error(
    simulator: &mut Simulator,
    config: Configuration,
    mut at: Cursor,
) -> usize {
    let (mut configs, mut next) = (alloc::vec![config], Vec::new());
    loop {
        let (lexeme, after) = simulator.read(&configs, at);
        simulator.feed_all(&configs, lexeme.kind, &mut next);
        core::mem::swap(&mut configs, &mut next);
        match (configs.is_empty(), lexeme.kind) {
            (true, _) => return lexeme.start,
            (false, Kind::END) => return usize::MAX,
            (false, _) => at = after,
        }
    }
}
