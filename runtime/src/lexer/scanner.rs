//! The table scanner: longest match, in time linear in the input however it is read.

use super::input::Subject;
use super::memo::{Match, Memo, STRIDE, next_checkpoint};
use crate::Span;
use crate::source::{Flaw, Lexeme};
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::lexicon::{Change, DEAD, Effect, Lexicon, Refusal};

/// Long scans may look at this many times the text up to their end before the memo is used, which keeps
/// the time linear. Reading with the memo is slow, and in real text few scans overlap.
const UNRECORDED_PASSES: usize = 8;

/// The table scanner's state for one input.
#[derive(Debug, Default)]
pub(super) struct Scanner {
    /// The farthest that a long scan has reached. A scan that starts before it uses the memo.
    pub(super) horizon: usize,
    pub(super) memo: Option<Box<Memo>>,
    /// The bytes in long scans that have not moved the horizon.
    unrecorded: usize,
    /// The bytes that `then` functions may have scanned before they failed.
    pub(super) failed_scan_bytes: u64,
    /// The start of the farthest opener that a `then` function was called for.
    pub(super) last_tried: usize,
    /// The farthest end of a skip that has an action or changes the mode.
    pub(super) noted_until: usize,
    /// The broken tokens that have been read, by start and mode, and the steps spent on such.
    pub(super) flaws: BTreeMap<(usize, u16), Flaw>,
    pub(super) diagnosed: usize,
    /// How many bytes have been looked at.
    pub(super) steps: u64,
}

/// What a scan is asked.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub lexicon: &'a Lexicon,
    pub input: Subject<'a>,
    pub mode: u16,
    pub refused: &'a [Refusal],
    pub guards: Guards,
    /// A position that the match is known to end by.
    pub limit: Option<usize>,
}

/// When the guards of soft tokens are called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Guards {
    /// Not before the parser wants the token. The match is given as [`Kind::unfinished`].
    Deferred,
    Called,
}

impl<'a> Query<'a> {
    pub fn new(lexicon: &'a Lexicon, input: Subject<'a>, mode: u16) -> Self {
        Self { lexicon, input, mode, refused: &[], guards: Guards::Deferred, limit: None }
    }
}

/// The refusals for reading a gap, where any soft token that matches has been refused.
pub(super) fn all_soft_tokens(lexicon: &Lexicon) -> Vec<Refusal> {
    let kinds = (0..lexicon.placeholders.len() as u16).map(Kind);
    kinds.filter(|&kind| lexicon.is_soft(kind)).map(Refusal::Token).collect()
}

/// A token or a skip.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    /// `None` for a skip without an action.
    pub kind: Option<Kind>,
    pub change: Change,
    pub start: usize,
    pub end: usize,
}

impl Scanner {
    /// Drops the memo if it only concerns text before `position`, which is not read again.
    pub(super) fn forget_before(&mut self, position: usize) {
        if position >= self.horizon {
            self.memo = None;
        }
    }

    /// Forgets the long scans if they all lie before `position`, for a reader that runs ahead of the
    /// parser. The parser would otherwise read all the text up to the last of them by the tables.
    #[inline(always)]
    pub(super) fn leave_behind(&mut self, position: usize) {
        if (1..=position).contains(&self.horizon) {
            (self.horizon, self.memo) = (0, None);
        }
    }

    #[inline]
    pub(super) fn note_scan(&mut self, start: usize, end: usize) {
        if end - start < STRIDE {
            return;
        }
        let unrecorded = self.unrecorded + (end - start);
        if start >= self.horizon && unrecorded / UNRECORDED_PASSES <= end {
            self.unrecorded = unrecorded;
        } else {
            self.horizon = self.horizon.max(end);
        }
    }

    /// Notes a skip that has an action or changes the mode, so that its gap is read again.
    pub(super) fn note_skip(&mut self, skip: Piece) {
        if skip.kind.is_some() || skip.change != Change::Stay {
            self.noted_until = self.noted_until.max(skip.end);
        }
    }

    /// The first piece from `from` on that is a token or changes the mode. Nothing is refused.
    pub(super) fn after_skips(&mut self, query: Query<'_>, from: usize) -> Piece {
        let from = query.input.past_mark(from);
        let key = (from < self.horizon).then_some((from, query.mode, query.guards));
        let known = key.and_then(|key| self.memo.as_ref()?.skips.get(&key).copied());
        let mut piece = self.piece(query, known.unwrap_or(from));
        while piece.lexeme().is_none() {
            self.note_skip(piece);
            if piece.change != Change::Stay {
                break;
            }
            piece = self.piece(query, piece.end);
        }
        self.note_scan(from, piece.start);
        if let Some(key) = key.filter(|_| piece.start - from >= STRIDE) {
            self.memo.get_or_insert_default().skips.insert(key, piece.start);
        }
        piece
    }

    /// The piece at `start`. If only refused tokens match there, it is the best of those.
    #[inline]
    pub(super) fn piece(&mut self, query: Query<'_>, start: usize) -> Piece {
        let plain = |kind, start, end| Piece { kind: Some(kind), change: Change::Stay, start, end };
        if start >= query.input.len() {
            return plain(Kind::END, query.input.len(), query.input.len());
        }
        if let Some(found) = self.best_unless_deferred(query, start) {
            let effect = query.lexicon.effect(found.pattern);
            // Looking for a soft token's end before it is wanted could take quadratic time.
            let waits =
                effect.is_opener() || effect.guard.is_some() && query.guards == Guards::Deferred;
            if waits && effect.kind.is_some_and(|kind| query.lexicon.is_soft(kind)) {
                return plain(Kind::unfinished(found.pattern), start, found.end);
            }
            return self.whole(query, start, found);
        }
        if !query.refused.is_empty()
            && let Some(found) = self.best(Query { refused: &[], ..query }, start)
        {
            return self.whole(query, start, found);
        }
        let end = self.flaw(query, start).map(|flaw| flaw.end);
        plain(Kind::INVALID, start, end.unwrap_or(start + query.input.character(start).1))
    }

    /// The piece that begins with the automaton's match.
    #[inline]
    pub(super) fn whole(&mut self, query: Query<'_>, start: usize, found: Match) -> Piece {
        let effect = query.lexicon.effect(found.pattern);
        match if effect.is_opener() {
            self.extend(query, start, found, effect)
        } else {
            Some(found.end)
        } {
            Some(end) => Piece { kind: effect.kind, change: effect.change, start, end },
            None => {
                Piece { kind: Some(Kind::INVALID), change: Change::Stay, start, end: found.end }
            }
        }
    }

    /// The best match that is not refused, by the parser or by its guard.
    pub(super) fn best(&mut self, query: Query<'_>, start: usize) -> Option<Match> {
        self.best_unless_deferred(Query { guards: Guards::Called, ..query }, start)
    }

    /// The best match that is not refused so far. A deferred guard may still reject it.
    #[inline]
    fn best_unless_deferred(&mut self, query: Query<'_>, start: usize) -> Option<Match> {
        let (mut found, mut refused) = (self.longest(query, start)?, Vec::new());
        let is_deferred = |kind| query.guards == Guards::Deferred && query.lexicon.is_soft(kind);
        while let Effect { guard: Some(guard), kind, .. } = query.lexicon.effect(found.pattern)
            && !kind.is_some_and(is_deferred)
            && !query.input.passes(guard, Span { start, end: found.end })
        {
            if refused.is_empty() {
                refused.extend(query.refused);
            }
            refused.push(Refusal::Guard(guard));
            found = self.longest(Query { refused: &refused, ..query }, start)?;
        }
        Some(found)
    }

    #[inline]
    pub(super) fn longest(&mut self, query: Query<'_>, start: usize) -> Option<Match> {
        let mut walk = Walk { state: query.lexicon.start(query.mode), at: start, best: None };
        if let Some(limit) = query.limit {
            walk.run(query, limit.min(query.input.len()));
        } else if start < self.horizon {
            walk.run_with_memo(query, self.memo.get_or_insert_default());
        } else {
            walk.run(query, query.input.len());
        }
        self.steps += (walk.at - start + 1) as u64;
        self.note_scan(start, walk.at);
        walk.best
    }
}

impl Piece {
    /// `None` for any skip.
    pub fn lexeme(self) -> Option<Lexeme> {
        let kind = self.kind.filter(|&kind| kind.skip_action().is_none())?;
        Some(Lexeme { kind, start: self.start, end: self.end })
    }
}

/// The automaton on its way through the text.
struct Walk {
    state: u16,
    at: usize,
    best: Option<Match>,
}

impl Walk {
    /// Reads until nothing can match, or until it is at or past `limit`.
    fn run(&mut self, query: Query<'_>, limit: usize) {
        let Query { lexicon, input, refused, .. } = query;
        let bytes = &input.bytes()[..limit];
        let transitions = lexicon.transitions.as_chunks::<2>().0;
        let accepts = lexicon.accepts.as_chunks::<4>().0;
        // The letters of a word mostly lie in one run of code points.
        let mut last_run = (0..0, 0);
        let (mut state, mut at, mut matched) = (self.state, self.at, (DEAD, 0));
        while at < bytes.len() {
            let (class, length) = if bytes[at] < 0x80 {
                (lexicon.ascii[bytes[at] as usize] as usize, 1)
            } else {
                let (character, length) = input.character(at);
                if !last_run.0.contains(&character.into()) {
                    last_run = lexicon.run_of(character);
                }
                (last_run.1, length)
            };
            state = u16::from_le_bytes(transitions[state as usize * lexicon.class_count + class]);
            if state == DEAD {
                break;
            }
            at += length;
            if u32::from_le_bytes(accepts[state as usize]) != 0
                && (refused.is_empty() || lexicon.winner(state, refused).is_some())
            {
                matched = (state, at);
            }
        }
        (self.state, self.at) = (state, at);
        if let Some(pattern) = lexicon.winner(matched.0, refused) {
            self.best = Some(Match { pattern, end: matched.1 });
        }
    }

    /// Reads to the outcome, which it takes from an earlier walk if it meets one at a checkpoint.
    fn run_with_memo(&mut self, query: Query<'_>, memo: &mut Memo) {
        let refusal = memo.refusal(query.refused);
        let mut trail = Vec::new();
        loop {
            self.run(query, next_checkpoint(self.at).min(query.input.len()));
            if self.state == DEAD || self.at == query.input.len() {
                break;
            }
            let key = (self.at, self.state, refusal);
            if let Some(known) = memo.matches.get(&key) {
                self.best = known.or(self.best);
                break;
            }
            trail.push(key);
        }
        for key in trail {
            memo.matches.insert(key, self.best.filter(|best| best.end >= key.0));
        }
    }
}
