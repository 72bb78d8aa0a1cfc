//! A separator that is missing in front of a token with a condition.
//!
//! Before the condition is asked, the actions run for the one answer that could come. If the answer is
//! then another, those reductions cannot be taken back, and the separator no longer fits. So it is looked
//! for on the stack as it was, and the parser later closes what the reductions have begun.

use super::closing::Closing;
use super::evidence::margins::{Margins, width_at};
use super::likeness::top_index;
use super::plan::{Edit, Plan};
use super::rank::{Progress, Ranking};
use super::trying::insertions;
use super::tuning::{MAX_COMPLETION, MIN_IMPROVING_STEPS};
use crate::Span;
use crate::engine::Parser;
use crate::error::{Cause, Report};
use crate::lookahead::{Configuration, Simulator};
use crate::source::{Cursor, Source};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::Role;

#[derive(Clone, Copy)]
pub(super) struct LostSeparator {
    token: Kind,
    /// The undecided kind of the token after it, and the height of the stack once that is taken.
    next: Kind,
    height: usize,
}

impl LostSeparator {
    /// The separator that would have ended the line before `at`, if all goes well after that.
    pub fn find(simulator: &mut Simulator, at: Cursor) -> Option<Self> {
        let (tables, real, mut inserted) = (simulator.tables, simulator.stacks.real, Vec::new());
        insertions(simulator, Configuration::of(real), &mut |token, to| inserted.push((token, to)));
        inserted.retain(|(_, config)| tables.role(config.state) == Role::Separator);
        let (margins, _) = Margins::of_stack(simulator, real.len(), at);
        inserted.into_iter().find_map(|(token, config)| {
            let at = simulator.source.after_inserting(token, at);
            let (next, after) = simulator.read_unanswered(&[config], at);
            width_at(simulator.source.bytes()?, next)?;
            let config = simulator.feed_first(config, next.kind)?;
            let height = (!config.is_split).then(|| top_index(simulator, config))?;
            let limit = simulator.steps() + MIN_IMPROVING_STEPS;
            let mut ranking = Ranking::new(margins.clone(), next.start);
            let outlook = ranking.outlook(simulator, (config, after), Progress::START, limit);
            outlook.is_sound().then_some(Self { token, next: next.kind, height })
        })
    }

    /// The tokens that bring the real stack to where the separator would have, and that stack.
    fn closers(self, simulator: &mut Simulator) -> Option<(Vec<Kind>, Configuration)> {
        let (mut closing, mut tokens) =
            (Closing::new(Configuration::of(simulator.stacks.real)), Vec::new());
        while tokens.len() < MAX_COMPLETION {
            let (token, config) = closing.step(simulator, tokens.len()).ok()??;
            tokens.push(token);
            let taken = simulator.feed_first(config, self.next);
            if taken.is_some_and(|it| !it.is_split && top_index(simulator, it) == self.height) {
                return Some((tokens, config));
            }
        }
        None
    }
}

/// A token that has a wrong answer because the action of a lost separator has not run.
#[derive(Default)]
pub(super) struct Misreading(Option<Span>);

impl Misreading {
    /// Whether an error is the wrong answer for the same text again.
    pub fn recurs(&self, parser: &Parser, source: &dyn Source, report: &Report) -> bool {
        let is_at_answer = parser.lookahead.is_at_answer() && parser.lookahead.queue.is_empty();
        let known = source.bytes().zip(self.0).filter(|_| is_at_answer);
        known.is_some_and(|(text, token)| text[token] == text[report.span])
    }

    /// Closes what a `lost` separator would have ended, and replaces the token by an answer that fits.
    pub fn plan(
        &mut self,
        parser: &mut Parser,
        source: &mut dyn Source,
        lost: Option<LostSeparator>,
        report: &mut Report,
    ) -> Option<Plan> {
        let (at, before) = (parser.lookahead.queue.cursor, parser.before);
        let simulator = &mut parser.simulator(source);
        let (mut tokens, config) = match lost {
            Some(lost) => lost.closers(simulator)?,
            None => (Vec::new(), Configuration::of(simulator.stacks.real)),
        };
        let at = tokens.iter().fold(at, |at, &token| simulator.source.after_inserting(token, at));
        let (misread, after) = simulator.read_unanswered(&[config], at);
        let mut answers = simulator.source.answers(misread.kind).iter();
        tokens.push(*answers.find(|&&answer| simulator.stacks.takes(&[config], answer))?);
        self.0 = Some(misread.span());
        report.cause = lost.map(|it| Cause::Missing(simulator.tables.shown(it.token), before));
        let edits = tokens.into_iter().map(Edit::Insert).chain([Edit::Delete(misread)]);
        Some(Plan { is_one_mistake: true, ..Plan::forward(edits.collect(), after) })
    }
}
