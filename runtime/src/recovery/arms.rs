//! Panic mode: pop until `error` can be shifted, then skip until a token can follow it.

use super::{Edit, Plan};
use crate::driver::Simulator;
use crate::source::{Cursor, END};
use alloc::vec::Vec;

pub(super) struct Arm {
    /// How many cells of the stack stay.
    pub height: usize,
    pub skipped: usize,
    /// The end of the last token that is skipped.
    pub skipped_to: Option<usize>,
    /// What follows the `error` symbol.
    pub rest: Plan,
}

#[derive(Default)]
pub(super) struct Arms {
    /// By token, whether the rest of the input is known to lack it. Finding that out reads to the
    /// end, which cannot be afforded at every error.
    is_absent: Vec<bool>,
}

impl Arms {
    /// The innermost `error` arm, unless nothing in the rest of the input can follow its `error`.
    pub fn find(&mut self, simulator: &mut Simulator, mut at: Cursor) -> Option<Arm> {
        let (error, token_count) = (simulator.tables.error_token?, simulator.tables.tokens.len());
        let height = simulator.highest_taker_of_error(error)?;
        let mut configs = Vec::new();
        simulator.feed_all(&[simulator.real_config(height)], error, &mut configs);

        self.is_absent.resize(token_count, false);
        let mut followers: Vec<u16> = (0..token_count as u16).collect();
        followers.retain(|&it| !self.is_absent[it as usize] && simulator.takes(&configs, it));
        if followers.is_empty() {
            return None;
        }
        for &state in simulator.states_from(height).iter().rev() {
            let token = simulator.tables.symbol(state).filter(|&it| usize::from(it) < token_count);
            at = token.map_or(at, |token| simulator.source.after_dropping(token, at));
        }
        let (mut skipped, mut skipped_to) = (0, None);
        let rest = loop {
            let (lexeme, after) = simulator.read(&configs, at);
            match (simulator.takes(&configs, lexeme.kind), lexeme.kind) {
                (true, END) => break Plan { edits: Vec::new(), cursor: at },
                (true, _) => break Plan { edits: [Edit::Keep(lexeme, at)].into(), cursor: after },
                (false, END) => {
                    followers.into_iter().for_each(|token| self.is_absent[token as usize] = true);
                    return None;
                }
                (false, _) => {
                    at = simulator.source.after_deleting(lexeme.kind, at, after);
                    if !lexeme.is_bad_indentation() {
                        (skipped, skipped_to) = (skipped + 1, Some(lexeme.end));
                    }
                }
            }
        };
        Some(Arm { height, skipped, skipped_to, rest })
    }
}
