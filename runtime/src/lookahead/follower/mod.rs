//! Follows the readings of a fork through the input, until one is left. It keeps no token.

mod implied;
mod operators;
mod queued;

use super::Blocked;
use super::configuration::Cells;
use super::readings::{Budget, Frontier, Moves, Readings, TooMuchWork, Walked};
use super::route::Route;
use super::simulator::{Answered, Simulator};
use crate::source::{Cursor, Lexeme, Source};
use sentential_format::kind::Kind;
use sentential_format::tables::Tables;

/// What has become of a fork with one more token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    Open,
    /// The frontier's best reading is the one to make.
    Decided,
    /// The token was not taken, and the frontier is as it was.
    Blocked(Blocked),
}

pub(super) struct Follower<'a> {
    tables: &'static Tables,
    cells: Cells<'a>,
    readings: &'a mut Readings,
    source: &'a mut dyn Source,
    answered: Option<Answered>,
    is_prefix: bool,
    /// Whether it gives up at a token that is not quick to take, as if that were an error.
    pub is_hasty: bool,
    /// Whether each token so far has been the best match, and has been taken as that.
    is_plain: bool,
    frontier: Frontier,
    budget_at_start: Budget,
}

impl<'a> Follower<'a> {
    /// A follower that stands on the real stack. It clears the graph of readings.
    #[inline(always)]
    pub fn new(simulator: &'a mut Simulator, is_prefix: bool) -> Self {
        let Simulator { tables, source, stacks, answered } = simulator;
        let (readings, cells) = stacks.memory.readings(stacks.real);
        readings.clear();
        Self {
            tables,
            frontier: Readings::real_frontier(cells.real.len()),
            cells,
            budget_at_start: readings.budget,
            readings,
            source: *source,
            answered: *answered,
            is_prefix,
            is_hasty: false,
            is_plain: !is_prefix,
        }
    }

    /// The depths of the real cells that it has read, as bits, if nothing but those and the kinds of
    /// the tokens has had a say in the fork.
    #[inline(always)]
    pub fn depths_read(&self) -> Option<u64> {
        self.readings.depths_read().filter(|_| self.is_plain)
    }

    /// Makes the choices of the best reading those of an empty route.
    #[inline(always)]
    pub fn lay_out(&mut self, route: &mut Route) {
        self.readings.lay_out(self.frontier, route);
    }

    /// Pays back the steps that it has spent. A fork that ends in an error is followed again, a few
    /// times at most, and only the last time counts.
    pub fn refund(&mut self) {
        if !self.readings.budget.is_exhausted() {
            self.readings.budget = self.budget_at_start;
        }
    }

    /// Reads the token at `at` and takes it. `at` moves past the token, unless that is blocked.
    #[inline(always)]
    pub fn read(&mut self, at: &mut Cursor) -> (Lexeme, Progress) {
        if self.is_prefix && self.can_only_end() {
            return (Lexeme::empty(Kind::END, at.position), self.take(Kind::END));
        }
        self.frontier = self.readings.tidy(self.frontier, || self.source.held_bytes());
        if self.readings.budget.is_exhausted() {
            return (Lexeme::empty(Kind::END, at.position), Progress::Blocked(Blocked::Error));
        }
        let mut after = *at;
        let (lexeme, taken) = self.read_for(self.frontier, &mut after);
        if taken.is_none()
            && !self.tables.implied.is_empty()
            && let Some(supplied) = self.take_implied(lexeme, at)
        {
            return supplied;
        }
        let progress = match taken {
            Some(taken) => self.go_on_with_soft(taken, lexeme, [*at, after]),
            None if self.tables.automaton.is_token(lexeme.kind) => self.take(lexeme.kind),
            None => self.take_undecided(lexeme, *at),
        };
        if !matches!(progress, Progress::Blocked(_)) {
            *at = after;
        }
        (lexeme, progress)
    }

    /// The token at `at` as the readings of `frontier` read it, and `at` moves past it. If it is a soft
    /// token, finding out that it is taken has also given the frontier after it.
    #[inline(always)]
    fn read_for(&mut self, frontier: Frontier, at: &mut Cursor) -> (Lexeme, Option<Frontier>) {
        let Self { tables, cells, readings, source, is_hasty, is_plain, .. } = self;
        let mut taken = None;
        let lexeme = source.read_ahead(at, &mut |soft| {
            let next = after(readings, Moves::on(soft, tables, cells), frontier, *is_hasty);
            *is_plain = false;
            taken = next.ok().flatten().map(|next| (soft, next));
            // A token that is too much work must not give way, but block the fork.
            !matches!(next, Ok(None))
        });
        (lexeme, taken.filter(|&(soft, _)| soft == lexeme.kind).map(|(_, next)| next))
    }

    #[inline(always)]
    pub fn take(&mut self, kind: Kind) -> Progress {
        match self.after(kind) {
            Ok(Some(next)) => self.go_on(next, kind),
            Ok(None) => self.take_otherwise(kind),
            Err(TooMuchWork) => Progress::Blocked(Blocked::Error),
        }
    }

    #[inline(always)]
    fn after(&mut self, kind: Kind) -> Walked {
        let moves = Moves::on(kind, self.tables, &self.cells);
        after(self.readings, moves, self.frontier, self.is_hasty)
    }

    #[cold]
    fn take_undecided(&mut self, lexeme: Lexeme, at: Cursor) -> Progress {
        self.is_plain = false;
        self.take(self.answered.map_or(lexeme, |it| it.apply(self.source, lexeme, at)).kind)
    }

    #[inline(always)]
    fn go_on(&mut self, next: Frontier, kind: Kind) -> Progress {
        self.frontier = next;
        if self.readings.is_single(next) || kind == Kind::END {
            Progress::Decided
        } else {
            Progress::Open
        }
    }

    /// For a kind that no reading takes as it is.
    #[cold]
    fn take_otherwise(&mut self, kind: Kind) -> Progress {
        self.is_plain = false;
        if kind == Kind::PENDING {
            return Progress::Blocked(Blocked::Pending);
        }
        if self.is_hasty {
            return Progress::Blocked(Blocked::Error);
        }
        let mut viable = None;
        for index in 0..self.source.answers(kind).len() {
            let answer = self.source.answers(kind)[index];
            let Ok(Some(next)) = self.after(answer) else { continue };
            if let Some((first, _)) = viable {
                return self.stop_before_question(first);
            }
            viable = Some((answer, next));
        }
        match viable {
            Some((answer, next)) => self.go_on(next, answer),
            None if self.is_prefix && kind != Kind::END => self.take(Kind::END),
            None => Progress::Blocked(Blocked::Error),
        }
    }

    /// Ends the fork in front of an undecided token of which several answers can come, so that its
    /// conditions are asked. The macro has made sure that the earlier choices are the same for each.
    fn stop_before_question(&mut self, answer: Kind) -> Progress {
        let moves = Moves::on(answer, self.tables, &self.cells);
        let Some(next) =
            moves.and_then(|it| self.readings.take_without_choices(&it, self.frontier))
        else {
            return Progress::Blocked(Blocked::Error);
        };
        self.frontier = next;
        Progress::Decided
    }

    /// Whether the end of the input can come, and nothing else can.
    #[cold]
    fn can_only_end(&mut self) -> bool {
        let (mut others, error) = (self.tables.kinds().skip(1), self.tables.error_token);
        matches!(self.after(Kind::END), Ok(Some(_)))
            && others.all(|it| Some(it) == error || matches!(self.after(it), Ok(None)))
    }
}

/// What `frontier` becomes with a token, if any of its readings takes that.
#[inline(always)]
fn after(
    readings: &mut Readings,
    moves: Option<Moves>,
    frontier: Frontier,
    is_hasty: bool,
) -> Walked {
    let Some(moves) = moves else { return Ok(None) };
    match readings.take_quickly(&moves, frontier) {
        Err(TooMuchWork) if !is_hasty => {
            let next = readings.take_slowly(&moves, frontier);
            if readings.budget.is_exhausted() { Err(TooMuchWork) } else { Ok(next) }
        }
        result => result,
    }
}
