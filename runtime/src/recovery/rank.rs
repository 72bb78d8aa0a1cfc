//! What becomes of the parse after a repair, which tells a good repair from one that only gets by.

use super::evidence::margins::{Fit, LineStart, Margins, width_at};
use super::trying::key;
use super::tuning::{FAR, FAR_IN_BLOCK, MIN_HORIZON, TOKENS_AFTER_SETTLING};
use crate::lookahead::{Configuration, Simulator};
use crate::map::Map;
use crate::source::{Cursor, Lexeme, StackId};
use alloc::vec::Vec;
use sentential_format::kind::Kind;

/// A stack, and the point of the input that it stands at.
pub(super) type Point = (Configuration, Cursor);

/// What one reading has met since the error.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    /// The tokens of the input that it has taken or deleted.
    pub consumed: u32,
    /// The least indentation of its lines. A deeper line lies in a construct that has no margin yet.
    ceiling: usize,
    /// Whether it has gone against the indentation of a line.
    pub has_misfit: bool,
    /// Where it has *settled*: at a sibling of the line with the error, from which on the parse no
    /// longer depends on the repair.
    pub settled_at: Option<usize>,
    /// Whether it has deleted a keyword. The lines after that cannot show it to be right,
    /// as the token may have been what their indentation rests on.
    pub has_lost_structure: bool,
}

impl Progress {
    pub const START: Self = Self {
        consumed: 0,
        ceiling: usize::MAX,
        has_misfit: false,
        settled_at: None,
        has_lost_structure: false,
    };
}

#[derive(Clone, Copy)]
pub(super) struct Outlook {
    /// How many tokens after the error lie before the next one, or [`FAR`] if none was found.
    pub reach: u32,
    pub has_misfit: bool,
    /// Where the reading was followed to.
    pub end: usize,
}

impl Outlook {
    pub const ACCEPTED: Self = Self { reach: FAR, has_misfit: false, end: usize::MAX };

    /// Compares with one that is not sound. Readings may differ in their tokens, so positions count.
    pub fn is_better_than(self, other: Self) -> bool {
        self.is_sound() || (self.end, !self.has_misfit) > (other.end, !other.has_misfit)
    }

    /// Whether no other repair could do better.
    pub fn is_sound(self) -> bool {
        self.reach >= FAR && !self.has_misfit
    }
}

pub(super) struct Ranking {
    margins: Margins,
    /// Only a line that starts after this position can settle a reading.
    after: usize,
    /// Most repairs soon lead to the same stack, so what one reaches is kept for the others.
    passed: Map,
    /// For each point in `passed`: what lies beyond it.
    outlooks: Vec<Outlook>,
}

impl Ranking {
    /// `margins` are those of the stack in front of the error, which starts at `error`.
    pub fn new(margins: Margins, error: usize) -> Self {
        Self { margins, after: error, passed: Map::default(), outlooks: Vec::new() }
    }

    /// From now on, only a line after this position settles a reading.
    pub fn settle_after(&mut self, position: usize) {
        self.after = self.after.max(position);
    }

    /// Forgets the readings that were cut short for want of steps.
    pub fn forget(&mut self) {
        self.passed.clear();
        self.outlooks.clear();
    }

    /// Notes a token that was read at `at`, and has led to `stack`.
    #[inline]
    pub fn take(
        &self,
        simulator: &mut Simulator,
        progress: &mut Progress,
        (lexeme, at): (Lexeme, Cursor),
        stack: Configuration,
    ) {
        progress.consumed += 1;
        let width = simulator.source.bytes().and_then(|text| width_at(text, lexeme));
        let Some(width) = width else { return };
        let (line, ceiling) = (LineStart::of(simulator, lexeme, at, stack), progress.ceiling);
        progress.ceiling = ceiling.min(width);
        match line.map_or(Fit::Unknown, |line| self.margins.fit_after(simulator, line, ceiling)) {
            Fit::Sibling if lexeme.start > self.after => progress.settled_at = Some(lexeme.start),
            Fit::Nested(_) | Fit::Outside => progress.has_misfit = true,
            Fit::Sibling | Fit::Unknown => {}
        }
    }

    /// Follows a reading until it settles or fails, or the simulator has made `limit` steps.
    pub fn outlook(
        &mut self,
        simulator: &mut Simulator,
        (config, mut at): Point,
        mut progress: Progress,
        limit: usize,
    ) -> Outlook {
        let (mut configs, mut next) = (alloc::vec![config], Vec::new());
        let (first, had_misfit) = (self.outlooks.len(), core::mem::take(&mut progress.has_misfit));
        // The points under this number lie in front of a line that does not fit.
        let mut misfit_points = None;
        let mut far = FAR;
        let mut outlook = loop {
            let stop = |reach, end| Outlook { reach, has_misfit: false, end };
            // A reading that is against the indentation once may agree with it later only by chance.
            let may_settle = !had_misfit && misfit_points.is_none() && !progress.has_lost_structure;
            if progress.settled_at.take().is_some_and(|line| may_settle && line > self.after) {
                far = far.min(progress.consumed + TOKENS_AFTER_SETTLING);
            }
            // What lies in an indented block has no bearing on anything after it.
            let is_in_block = at.context.blocks != StackId::EMPTY && !at.context.is_in_brackets();
            if progress.consumed >= far
                || is_in_block && progress.consumed >= FAR_IN_BLOCK && at.position > self.after
            {
                break stop(FAR, at.position);
            }
            if progress.consumed >= MIN_HORIZON && simulator.steps() > limit {
                break stop(progress.consumed, at.position);
            }
            if let [only] = configs[..]
                && let Some(&known) = self.outlooks.get(self.passed.intern(key(only, at, 0)).0)
            {
                break known;
            }
            // Nearly all readings fail within a few tokens, which each of them then reads.
            let (lexeme, after) = match progress.consumed < MIN_HORIZON {
                true => simulator.read(&configs, at),
                false => simulator.read_on(&configs, at),
            };
            simulator.feed_all(&configs, lexeme.kind, &mut next);
            core::mem::swap(&mut configs, &mut next);
            match (configs.first(), lexeme.kind) {
                (None, _) => break stop(progress.consumed, at.position),
                (Some(_), Kind::END) => break Outlook::ACCEPTED,
                (Some(&stack), _) => self.take(simulator, &mut progress, (lexeme, at), stack),
            }
            // After it has settled, a misfit comes of another mistake.
            if core::mem::take(&mut progress.has_misfit) && far == FAR {
                misfit_points = Some(self.passed.len());
            }
            at = after;
        };
        self.outlooks
            .resize(misfit_points.unwrap_or(first), Outlook { has_misfit: true, ..outlook });
        self.outlooks.resize(self.passed.len(), outlook);
        outlook.has_misfit |= had_misfit || misfit_points.is_some();
        // A text may be laid out in any way. So a reading that parses against its indentation is
        // beaten only by one that gets as far.
        if outlook.reach >= FAR && outlook.has_misfit {
            self.settle_after(outlook.end);
        }
        outlook
    }
}

/// Where the next error starts, however far that is, or `usize::MAX` if there is none.
pub(super) fn next_error(simulator: &mut Simulator, (config, mut at): Point) -> usize {
    let (mut configs, mut next) = (alloc::vec![config], Vec::new());
    while configs != [Configuration::ACCEPTED] {
        let (lexeme, after) = simulator.read(&configs, at);
        simulator.feed_all(&configs, lexeme.kind, &mut next);
        if next.is_empty() {
            return lexeme.start;
        }
        core::mem::swap(&mut configs, &mut next);
        at = after;
    }
    usize::MAX
}
