//! Gives a tree the reading that an amendment has found, in place of the tokens that the parser inserts.

use super::amendment::Amendment;
use super::trail::{Author, shifted_tokens};
use crate::engine::{Move, Parser, Presented, Rereading, Stop};
use crate::error::Repair;
use crate::lookahead::Configuration;
use crate::recovery::likeness::are_alike;
use crate::recovery::plan::{Edit, Plan, tokens_of};
use crate::source::Source;
use crate::stack::{Cell, Stack};
use alloc::vec::Vec;
use sentential_format::kind::Kind;

pub(in crate::recovery) struct Revision {
    /// A second parser, which has the amended tokens in its queue.
    parser: Parser,
    first_cell: usize,
    /// The tokens on the stack from that cell on, the last one first.
    undone: Vec<Kind>,
    /// How many tokens the first parser shifts until the two meet, unless that is at the end of the input.
    pub shifts: Option<usize>,
    /// The amendment's own changes.
    pub repairs: Vec<Repair>,
    /// How many of the error's repairs those stand in for.
    pub replaced: usize,
}

impl Revision {
    /// `parser` has not yet begun with the `plan` that it has for the amendment.
    pub fn new(parser: &Parser, amendment: &Amendment, plan: &Plan) -> Self {
        let (cells, steps) = (parser.stack.cells(), &amendment.trail.steps[amendment.first_step..]);
        let mut second = Parser::on(parser.tables, Stack::of(&cells[..amendment.cell]));
        second.before = cells[amendment.cell].origin.before;
        second.lookahead.queue.cursor = amendment.trail.end.1;
        let mut repairs = Vec::new();
        let placed = tokens_of(steps.iter().map(|step| step.edit), second.before);
        for (step, token) in steps.iter().zip(placed) {
            repairs.extend(match (step.author, step.edit, token) {
                (Author::Change, Edit::Insert(kind), Some(token)) => Some(Repair::Insert {
                    token: parser.tables.tokens[kind.index()],
                    at: token.lexeme.end,
                }),
                (Author::Change, Edit::Delete(lexeme), _) => {
                    Some(Repair::Delete { span: lexeme.span() })
                }
                _ => None,
            });
            token.into_iter().for_each(|token| second.lookahead.queue.push_back(token));
        }
        let count = plan.edits.iter().filter_map(|edit| edit.token()).count();
        let shifts = (amendment.trail.end.0 != Configuration::ACCEPTED).then_some(count);
        let undone = shifted_tokens(parser.tables, &cells[amendment.cell..]);
        Self { parser: second, first_cell: amendment.cell, undone, shifts, repairs, replaced: 0 }
    }

    /// The moves of the amended reading, if they lead to where the first parser is now, on `stack`.
    /// They may not if it has met a fork or a condition.
    pub fn reread(&mut self, stack: &[Cell], source: &mut dyn Source) -> Option<Rereading> {
        let (parser, mut moves) = (&mut self.parser, Vec::<Move>::new());
        let (before, feed) = (parser.before, &mut Presented(source));
        let shifts = self.shifts.map(|_| parser.lookahead.queue.len());
        // Forks are decided by the queue alone, as the first parser has read what comes after it.
        parser.lookahead.queue.is_draining = shifts.is_some();
        let stop = parser.run_for(shifts, parser.tables, feed, &mut moves);
        let has_met = match shifts {
            Some(_) => {
                let own = parser.stack.cells();
                let is_alike = |(a, b): (&Cell, &Cell)| are_alike(parser.tables, a.state, b.state);
                stop.is_none()
                    && own.len() == stack.len()
                    && own.last().map(|it| it.state) == stack.last().map(|it| it.state)
                    && own.iter().zip(stack).all(is_alike)
            }
            None => stop == Some(Stop::Accepted),
        };
        has_met.then(|| Rereading {
            first_cell: self.first_cell,
            undone: self.undone.clone(),
            before,
            moves,
        })
    }
}
