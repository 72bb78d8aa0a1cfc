//! Tells the errors that only follow from a repair, and the input that is no sentence at all.

use super::plan::{Edit, Plan};
use super::tuning::{
    COSTLY_REPAIR, MAX_CELLS_TO_BRACKET, SHADOW_TOKENS, SIGNS_OF_DOUBT, SIGNS_OF_GARBAGE,
    SOUND_TOKENS,
};
use crate::engine::Parser;
use crate::error::Report;
use crate::indentation;
use crate::source::{Cursor, Source};
use crate::stack::Cell;

/// What is done about an error.
#[derive(Clone, Copy)]
pub(super) enum Effort {
    Full,
    /// At the edge of garbage, only the smallest repairs are tried.
    Least,
    /// The input is skipped up to where much of it fits.
    Skip,
}

#[derive(Default)]
pub(super) struct Cascade {
    last: Option<LastRepair>,
    /// Where the last repair ended that is a guess: it repairs several mistakes, or makes up a bracket.
    last_guess: Option<usize>,
    signs: usize,
    /// Whether the errors may lie in a token that never ends. They do until the text parses again.
    pub is_in_unended_token: bool,
}

#[derive(Clone, Copy)]
struct LastRepair {
    mistakes: usize,
    /// The number of tokens that have been shifted once its last change is made.
    made_at: usize,
    /// Where the tokens that confirm it start.
    resumed_at: usize,
}

impl Cascade {
    /// Whether the error at which the parser stands follows from the last repair.
    pub fn follows(&mut self, parser: &Parser, source: &dyn Source, report: &Report) -> bool {
        let was_in_token = self.is_in_unended_token && !report.is_unended();
        self.is_in_unended_token |= report.is_unended();
        let Some(LastRepair { mistakes, made_at, resumed_at }) = self.last.take() else {
            return was_in_token;
        };
        let taken = (parser.tally.shifts + parser.lookahead.queue.len()).saturating_sub(made_at);
        self.is_in_unended_token &= taken < SOUND_TOKENS || report.is_unended();
        self.signs = match taken {
            SOUND_TOKENS.. => 0,
            // It may have ended, so the next repair is searched for.
            _ if self.is_garbage() => SIGNS_OF_GARBAGE - 1,
            _ if taken == 0 || mistakes >= COSTLY_REPAIR => self.signs + 1,
            SHADOW_TOKENS.. => self.signs.saturating_sub(1),
            _ => self.signs,
        };
        let between = || source.bytes()?.get(resumed_at..report.span.start);
        let is_its_own = report.is_invalid_token() || report.is_indentation();
        self.is_garbage()
            || was_in_token && self.is_in_unended_token
            || !is_its_own && self.is_in_guessed_bracket(parser)
            || mistakes > 1
                && !is_its_own
                && taken < SHADOW_TOKENS
                && parser.tally.last_separator < made_at
                && between().is_none_or(|text| !text.iter().any(indentation::is_break))
    }

    /// Under `layout`, a bracket that a wrong guess leaves open makes one line of all that follows.
    fn is_in_guessed_bracket(&self, parser: &Parser) -> bool {
        let context = parser.lookahead.queue.cursor.context;
        let Some(guess) = self.last_guess.filter(|_| context.is_in_brackets()) else {
            return false;
        };
        let mut cells = parser.stack.cells().iter().rev().take(MAX_CELLS_TO_BRACKET);
        cells.any(|&Cell { state, origin }| {
            origin.start <= guess && parser.tables.opens(state) && !parser.tables.is_keyword(state)
        })
    }

    fn is_garbage(&self) -> bool {
        self.signs >= SIGNS_OF_GARBAGE
    }

    pub fn effort(&self) -> Effort {
        match self.signs {
            SIGNS_OF_GARBAGE.. => Effort::Skip,
            SIGNS_OF_DOUBT.. => Effort::Least,
            _ => Effort::Full,
        }
    }

    /// For a plan that is about to be queued.
    pub fn note(&mut self, parser: &mut Parser, source: &mut dyn Source, plan: &Plan) {
        let (changing, Cursor { position: resumed_at, .. }) = plan.without_confirmation();
        let queued = changing.iter().filter(|edit| !matches!(edit, Edit::Delete(_))).count();
        let mistakes = plan.mistakes();
        let made_at = parser.tally.shifts + parser.lookahead.queue.len() + queued;
        parser.tally.until = made_at + SOUND_TOKENS;
        let brackets = source.lexer().and_then(|lexer| lexer.layout()).unwrap_or_default().brackets;
        let is_bracket = |kind| brackets.iter().any(|&(opener, _)| opener == kind);
        if mistakes > 1 || plan.height.is_none() && plan.inserted().any(is_bracket) {
            self.last_guess = Some(resumed_at);
        }
        self.last = Some(LastRepair { mistakes, made_at, resumed_at });
    }
}
