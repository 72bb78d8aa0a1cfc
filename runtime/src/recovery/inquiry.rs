//! The order in which the repairs for one error are tried.
//!
//! The likely and cheap ways come first, and the first sound repair is taken: what the look of the
//! text gives away, one change at the error, one change before it, and only then several changes.

use super::back::amendment::Amendment;
use super::back::trail::{Site, Trail};
use super::back::{backtrack, hindsight, nesting};
use super::evidence::margins::Margins;
use super::evidence::quotes::Quotes;
use super::evidence::realign::Suspects;
use super::rank::Outlook;
use super::repair::Remedy;
use super::search::{Search, Success};
use super::tuning::{FAR, MAX_BYTES_BACK, MAX_IMPROVING_STEPS, MAX_POPPED, MIN_GAIN, cost};
use crate::error::Report;
use crate::indentation;
use crate::lookahead::Simulator;
use alloc::vec::Vec;
use sentential_format::kind::Kind;

/// The work on one error.
pub(super) struct Inquiry<'a> {
    pub search: Search<'a>,
    pub quotes: &'a Quotes,
    pub site: Site<'a>,
    pub margins: Margins,
    pub looks_back: bool,
    /// The steps that are left for finding a repair and for improving on it.
    pub finding: usize,
    pub improving: usize,
    /// The steps that finding has taken.
    pub found: usize,
    /// An amendment that tells the cause, although the parser cannot get onto its track.
    pub unusable: Option<Amendment>,
}

impl Inquiry<'_> {
    /// `suspect` is the cell of a construct that has taken in a line against its indentation.
    pub fn best_remedy(
        &mut self,
        simulator: &mut Simulator,
        suspect: Option<usize>,
        report: &mut Report,
    ) -> Option<Remedy> {
        let (opener, quotes) = (report.opener.map(|opener| opener.span), self.quotes);
        let evident = self.look_back(simulator, &mut |simulator, site| {
            hindsight::end_long_token(simulator, site, quotes)
                .or_else(|| nesting::close_by_indentation(simulator, site, suspect?, opener))
                .or_else(|| hindsight::respell(simulator, site))
                .or_else(|| hindsight::close_before_line_end(simulator, site))
        });
        let outlook = evident.as_ref().and_then(|it| Some(it.amendment.as_ref()?.outlook));
        if outlook.is_some_and(Outlook::is_sound) {
            return evident;
        }
        let mut best = self.look_ahead(simulator, cost::TWO_CHANGES, None);
        // Another mistake may come soon. The evidence then holds unless a repair at the error does better.
        if outlook.is_some_and(|it| best.is_none_or(|best| !best.outlook.is_better_than(it))) {
            return evident;
        }
        let lines = Suspects::at(simulator, self.site, &self.margins);
        if let found @ Some(_) = self.realign(simulator, &lines.evident) {
            return found;
        }
        // At the end of the input there is nothing to fit, and closing all is as good as any repair.
        if !best.is_some_and(|best| best.outlook.is_sound()) && self.site.error.kind != Kind::END {
            let statement = self.margins.cells().next();
            let near = self.change_before(simulator, statement, best, true);
            if let found @ Some(_) = near.or_else(|| self.realign(simulator, &lines.others)) {
                return found;
            }
            best = self.look_ahead(simulator, u32::MAX, best);
            let far = self
                .drop_line(simulator, best)
                .or_else(|| self.change_before(simulator, None, best, false));
            if let found @ Some(_) = far {
                return found;
            }
        }
        let plan = self.search.plan(best?);
        report.cause = self.search.cause(simulator, &plan);
        Some(plan.into())
    }

    fn realign(&mut self, simulator: &mut Simulator, lines: &[usize]) -> Option<Remedy> {
        lines.iter().find_map(|&line| {
            self.look_back(simulator, &mut |simulator, site| {
                hindsight::realign(simulator, site, line)
            })
        })
    }

    /// Drops the error's line or the one before it, unless the `forward` repair meets no further error.
    fn drop_line(&mut self, simulator: &mut Simulator, forward: Option<Success>) -> Option<Remedy> {
        forward.is_none_or(|it| it.outlook.reach < FAR).then_some(())?;
        let mut cells = Vec::from_iter(self.margins.cells().take(2));
        // A header that one change mends must not go just because its closer is missing too.
        let is_mended =
            |it: Success| it.outlook.reach >= MIN_GAIN && self.search.plan(it).mistakes() <= 1;
        if let Some(text) = simulator.source.bytes().filter(|_| forward.is_some_and(is_mended)) {
            cells.retain(|&cell| {
                !indentation::has_body(text, simulator.stacks.real[cell].origin.start)
            });
        }
        self.look_back(simulator, &mut |simulator, site| {
            cells.iter().find_map(|&cell| backtrack::drop_line(simulator, site, cell))
        })
    }

    /// Searches on from the error, for repairs that cost less than `until`.
    fn look_ahead(
        &mut self,
        simulator: &mut Simulator,
        until: u32,
        mut best: Option<Success>,
    ) -> Option<Success> {
        if best.is_none() {
            let started = simulator.steps();
            best = self.search.find(simulator, until, self.finding.saturating_sub(self.found));
            self.found += simulator.steps() - started;
        }
        let (started, steps) = (simulator.steps(), self.improving.min(MAX_IMPROVING_STEPS));
        if best.is_some() && steps > 0 {
            best = self.search.improve(simulator, until, steps);
            self.improving = self.improving.saturating_sub(simulator.steps() - started);
        }
        best
    }

    /// Runs a search before the error within the budget, and plans for what it finds.
    fn look_back(
        &mut self,
        simulator: &mut Simulator,
        search: &mut dyn FnMut(&mut Simulator, Site) -> Option<Amendment>,
    ) -> Option<Remedy> {
        (self.looks_back && self.unusable.is_none()).then_some(())?;
        let started = simulator.steps();
        let amendment = search(simulator, Site { limit: started + self.improving, ..self.site });
        self.improving = self.improving.saturating_sub(simulator.steps() - started);
        let Some(plan) = amendment
            .as_ref()?
            .plan(simulator, Site { limit: simulator.steps() + self.improving, ..self.site })
        else {
            self.unusable = amendment.filter(|it| it.outlook.reach >= MIN_GAIN);
            return None;
        };
        Some(Remedy { plan, amendment })
    }

    /// One change before the error that does better than the `forward` repair. It lies in the cells
    /// from `first_cell` on, or else in all that are near enough.
    fn change_before(
        &mut self,
        simulator: &mut Simulator,
        first_cell: Option<usize>,
        forward: Option<Success>,
        must_be_sound: bool,
    ) -> Option<Remedy> {
        let reach = forward.map_or(0, |it| it.outlook.reach);
        let is_guess = forward.is_none_or(|it| self.search.plan(it).mistakes() > 1);
        if reach >= FAR
            || self.site.error.kind.is_faulty() && !self.site.error.kind.is_bad_indentation()
        {
            return None;
        }
        let least = if must_be_sound { u32::MAX } else { reach + MIN_GAIN };
        let mut dropping = None;
        let remedy = self.look_back(simulator, &mut |simulator, site| {
            let site =
                Site { limit: site.limit.min(simulator.steps() + MAX_IMPROVING_STEPS), ..site };
            let real = simulator.stacks.real;
            let is_near = |&cell: &usize| {
                site.error.start.saturating_sub(real[cell].origin.start) <= MAX_BYTES_BACK
            };
            let cells =
                (first_cell.unwrap_or(1)..real.len()).rev().take(MAX_POPPED).take_while(is_near);
            // Trying each change in front of an earlier repair would repeat that work at every error.
            let cells =
                cells.take_while(|&cell| site.history.since(real[cell].origin.before).is_empty());
            let lowest = cells.filter(|&cell| site.can_start_at(simulator, cell)).last()?;
            let trail = Trail::read(simulator, site, lowest)?;
            let amendment = backtrack::change(simulator, site, &trail, least, is_guess);
            if amendment.is_none() && !must_be_sound {
                dropping = backtrack::drop_symbols(simulator, site, &trail, least);
            }
            amendment
        });
        remedy.or(dropping.map(Remedy::from))
    }
}
