//! A change in front of an error, and how the parser gets onto the track that it leads to.
//!
//! The actions for the tokens since the change have run, and must not run again. So the parser is
//! brought to the right stack by inserted tokens alone. A tree then has those replaced by the true
//! reading, which is the work of `revision`.

use super::trail::{Author, Site, Step, Trail};
use crate::error::Cause;
use crate::lookahead::{Configuration, Simulator};
use crate::recovery::closing::Closing;
use crate::recovery::likeness::{count_differences, top_index};
use crate::recovery::plan::{Edit, Plan};
use crate::recovery::rank::{Outlook, Progress, Ranking};
use crate::recovery::tuning::{MAX_BRIDGING_TOKENS, MAX_SUPPLIED};
use crate::source::Lexeme;
use alloc::vec::Vec;
use sentential_format::kind::Kind;

pub(in crate::recovery) struct Amendment {
    pub trail: Trail,
    /// The cell of the real stack from which on the trail differs, and the index of its first step.
    pub cell: usize,
    pub first_step: usize,
    /// How many steps lie before the error.
    reread: usize,
    pub cause: Option<Cause>,
    pub outlook: Outlook,
}

impl Amendment {
    /// Finds out what becomes of a changed trail. Gives `None` unless that has passed the error.
    pub fn judge(
        simulator: &mut Simulator,
        site: Site,
        trail: Trail,
        cause: Option<Cause>,
    ) -> Option<Self> {
        trail.has_passed.then_some(())?;
        let mut starts = trail.starts.iter().rev().copied();
        let (cell, first_step) = starts.find(|&start| leads_onto(simulator, &trail, start))?;
        let is_past = |step: &Step| matches!(step.edit, Edit::Keep(it, _) if it.start >= site.error.start && it.start < it.end);
        let reread = trail.steps.iter().position(is_past).unwrap_or(trail.steps.len());
        let mut outlook = Outlook::ACCEPTED;
        if trail.end.0 != Configuration::ACCEPTED {
            let margins = trail.margins(simulator, site, reread, &mut |_, _| {});
            let (mut ranking, mut progress) =
                (Ranking::new(margins, site.horizon), Progress::START);
            for index in reread..trail.steps.len() {
                if let Edit::Keep(lexeme, at) = trail.steps[index].edit {
                    ranking.take(simulator, &mut progress, (lexeme, at), trail.stack_after(index));
                }
            }
            outlook = ranking.outlook(simulator, trail.end, progress, site.limit);
        }
        Some(Self { trail, cell, first_step, reread, cause, outlook })
    }

    pub fn is_sound(&self) -> bool {
        self.outlook.is_sound()
    }

    pub fn inserts(&self, token: Kind) -> bool {
        let inserts = |step: &Step| matches!(step.edit, Edit::Insert(it) if it == token);
        self.trail.steps.iter().any(|step| step.author == Author::Change && inserts(step))
    }

    /// Whether so little lies between the change and the error that its values can be given up.
    pub fn is_cheap(&self, simulator: &Simulator) -> bool {
        self.trail.is_expendable(simulator.tables, self.first_step..self.reread, MAX_SUPPLIED)
    }

    /// The plan that brings the parser to the end of the trail.
    pub fn plan(&self, simulator: &mut Simulator, site: Site) -> Option<Plan> {
        let error = site.error;
        let (reread, past) =
            self.trail.steps[self.first_step..].split_at(self.reread - self.first_step);
        let (height, tokens) = if self.is_cheap(simulator) {
            (Some(self.cell), reread.iter().filter_map(|step| step.edit.token()).collect())
        } else if let Some(tokens) = self.bridge(simulator, site, simulator.stacks.real.len()) {
            (None, tokens)
        } else {
            // The first item of a list cannot be opened again while the list is on the stack.
            let is_untouched = reread.iter().all(|step| step.author != Author::EarlierRepair);
            (Some(self.cell), is_untouched.then(|| self.bridge(simulator, site, self.cell))??)
        };
        // A token of the trail may cover the one at the error.
        let end = past.first().map_or(self.trail.end.1, |step| step.point.1).position;
        let covered =
            (end > error.start && !error.kind.is_bad_indentation() && error.start < error.end)
                .then_some(Edit::Delete(Lexeme { end, ..error }));
        let edits = tokens.into_iter().map(Edit::Insert).chain(covered);
        let edits = edits.chain(past.iter().map(|step| step.edit)).collect();
        Some(Plan { height, is_one_mistake: true, edits, cursor: self.trail.end.1 })
    }

    /// Tokens that close what the lowest `height` cells have open and the trail has not, and then open
    /// what only the trail has. No value in those cells is lost.
    fn bridge(&self, simulator: &mut Simulator, site: Site, height: usize) -> Option<Vec<Kind>> {
        let (mut config, mut tokens) = (simulator.stacks.real_config(height), Vec::new());
        let last = match self.trail.steps.get(self.reread) {
            Some(step) => (step.edit.token()?, self.trail.stack_after(self.reread)),
            None => (Kind::END, Configuration::ACCEPTED),
        };
        let mut differences = 0;
        for (token, wanted) in
            self.open_tokens(simulator, site, last.1, height)?.into_iter().chain([last])
        {
            let (mut closing, first, mut best) = (Closing::new(config), tokens.len(), None);
            // Of the stacks on the way that are like the wanted one, the most alike is taken.
            for index in 0..MAX_BRIDGING_TOKENS {
                let next = simulator.feed_first(config, token);
                let found = next
                    .and_then(|it| Some((count_differences(simulator, it, wanted)?, index, it)));
                best = best.into_iter().chain(found).min();
                if best.is_some_and(|best| best.0 <= differences) {
                    break;
                }
                let Ok(Some((inserted, next))) = closing.step(simulator, index) else { break };
                tokens.push(inserted);
                config = next;
            }
            let count;
            (differences, count, config) = best.filter(|_| site.has_steps(simulator))?;
            tokens.truncate(first + count);
            tokens.push(token);
        }
        tokens.pop();
        Some(tokens)
    }

    /// The first token of each cell that lies under the top of `last` and is not among the lowest `height` real ones,
    /// with the stack that it has led to.
    fn open_tokens(
        &self,
        simulator: &mut Simulator,
        site: Site,
        last: Configuration,
        height: usize,
    ) -> Option<Vec<(Kind, Configuration)>> {
        if last == Configuration::ACCEPTED || last.is_split {
            return Some(Vec::new());
        }
        let (mut tokens, mut top) = (Vec::new(), top_index(simulator, last));
        let kept = &simulator.stacks.real[..height];
        for index in (self.first_step..self.reread).rev() {
            let (edit, stack) = (self.trail.steps[index].edit, self.trail.stack_after(index));
            let Some(token) = edit.token().filter(|_| !stack.is_split) else { continue };
            let cell = site.has_steps(simulator).then(|| top_index(simulator, stack))?;
            if cell >= top {
                continue;
            }
            top = cell;
            // An empty symbol may lie under the token, in the cell that later holds them both.
            let mut cells = kept.iter().take(top + 1).skip(top - 1);
            if matches!(edit, Edit::Keep(it, _) if cells.any(|cell| cell.origin.span() == it.span()))
            {
                break;
            }
            tokens.push((token, stack));
        }
        tokens.reverse();
        Some(tokens)
    }
}

/// Whether the trail is met when it is read from a cell of the real stack. The cells under that were
/// reduced for the cell's first token, which a change may have displaced.
fn leads_onto(
    simulator: &mut Simulator,
    trail: &Trail,
    (cell, first_step): (usize, usize),
) -> bool {
    let mut tokens =
        (first_step..trail.steps.len()).filter_map(|at| Some((at, trail.steps[at].edit.token()?)));
    let start = simulator.stacks.real_config(cell);
    tokens.next().is_some_and(|(index, token)| {
        let mut is_met = false;
        simulator.feed(start, token, &mut |next, _| is_met |= next == trail.stack_after(index));
        is_met
    })
}
