//! The cheapest inserts and deletes after which the parse goes on: CPCT+, from Diekmann and Tratt,
//! "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers" (2020).
//!
//! If another error comes after the cheapest, the search goes on for a repair that avoids it.

use super::plan::{Edit, Plan};
use super::rank::{FAR, MIN_GAIN, Ranking};
use super::{TOKENS_TO_CONFIRM, insertions, key, without_token};
use crate::lookahead::{Configuration, Simulator};
use crate::map::Map;
use crate::source::{Cursor, Lexeme};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::{Insertion, Role};

/// Among repairs that cost the same and get as far, punctuation is sooner supplied than a token
/// is dropped, and a token is sooner dropped than a name, a number, a level of nesting or a change
/// of the lexer's mode is made up.
const INSERTING_SEPARATOR: u32 = 2;
const INSERTING_CLOSER: u32 = 3;
const INSERTING_LITERAL: u32 = 4;
const DELETING: u32 = 5;
const INSERTING_OTHER: u32 = 8;

/// Much may pass for the inside of a bracket, so one that is made up must get this much further.
const OPENER_DISCOUNT: u32 = 4;
/// How many more changes than the cheapest a better repair may make.
const MAX_EXTRA_COST: usize = 2;

/// A repair that has been found.
#[derive(Clone, Copy)]
pub(super) struct Success {
    node: usize,
    /// How many tokens after the error lie before the next one.
    pub reach: u32,
}

#[derive(Clone, Copy)]
struct Candidate {
    config: Configuration,
    at: Cursor,
    /// The node before, and the step from it.
    from: Option<(usize, Edit)>,
    /// Tokens kept since the last change.
    kept: u8,
    /// Tokens of the input that were kept or deleted.
    consumed: u32,
    penalty: u32,
    /// Whether it has made up an opener.
    opens: bool,
}

impl Candidate {
    fn has_just_deleted(&self) -> bool {
        matches!(self.from, Some((_, Edit::Delete(_))))
    }
}

pub(super) struct Search<'s, 'a> {
    simulator: &'s mut Simulator<'a>,
    nodes: Vec<Candidate>,
    /// The first node of the highest cost so far, and that cost.
    level_start: usize,
    cost: usize,
    seen: Map,
    ranking: Ranking,
    /// It gives up once the simulator has made this many steps.
    limit: usize,
    error: Lexeme,
    /// The first byte and the length of the text at the error.
    error_text: Option<(u8, usize)>,
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(simulator: &'s mut Simulator<'a>, error: Lexeme) -> Self {
        let error_text = simulator.source.text(error).and_then(|it| Some((*it.first()?, it.len())));
        Self {
            simulator,
            nodes: Vec::new(),
            level_start: 0,
            cost: 0,
            seen: Map::default(),
            ranking: Ranking::default(),
            limit: 0,
            error,
            error_text,
        }
    }

    pub fn steps(&self) -> usize {
        self.simulator.steps()
    }

    pub fn cheapest(
        &mut self,
        configs: &[Configuration],
        at: Cursor,
        steps: usize,
    ) -> Option<Success> {
        self.limit = self.simulator.steps() + steps;
        let root = |&config| Candidate {
            config,
            at,
            from: None,
            kept: 0,
            consumed: 0,
            penalty: 0,
            opens: false,
        };
        let mut level: Vec<Candidate> = configs.iter().map(root).collect();
        while !level.is_empty() {
            let successes = self.keep_tokens(level);
            if let Some(best) = self.best(&successes) {
                return Some(best);
            }
            level = self.change_one_more(false);
        }
        None
    }

    /// A costlier repair that avoids the error after the cheapest, or else that one.
    ///
    /// Two mistakes must not pass for one. So where the cheapest mends a single mistake, this only
    /// replaces the token at the error.
    pub fn improve(&mut self, cheapest: Success, steps: usize) -> Success {
        let is_guess = self.plan(cheapest).mistakes() > 1;
        let mut best = cheapest;
        // How far it gets is not known if the steps ran out on the way.
        if self.simulator.steps() > self.limit {
            self.ranking = Ranking::default();
            self.limit = self.simulator.steps() + steps;
            best = self.best(&[cheapest.node]).unwrap_or(best);
        }
        self.limit = self.simulator.steps() + steps;
        for _ in 0..if is_guess { MAX_EXTRA_COST } else { 2 - self.cost.max(1) } {
            if best.reach >= FAR || self.simulator.steps() >= self.limit {
                break;
            }
            let mut level = self.change_one_more(true);
            level.retain(|node| is_guess || node.has_just_deleted() && node.consumed == 1);
            let mut successes = self.keep_tokens(level);
            // One that changes the place of the next error would only hide that.
            successes.retain(|&node| self.nodes[node].consumed <= cheapest.reach);
            best = self
                .best(&successes)
                .filter(|it| it.reach >= best.reach + MIN_GAIN)
                .unwrap_or(best);
        }
        best
    }

    /// Whether the token may be what the one at the error was meant to be, as `==` for `=`.
    fn resembles_error(&self, token: Kind) -> bool {
        let literal = self.simulator.tables.text(token);
        self.error_text.is_some_and(|(first, length)| {
            literal.len() > 1 && literal[0] == first && literal.len().abs_diff(length) <= 1
        })
    }

    /// Adds the nodes of one cost and all they reach for free, and gives those that succeed.
    fn keep_tokens(&mut self, mut open: Vec<Candidate>) -> Vec<usize> {
        let mut successes = Vec::new();
        self.level_start = self.nodes.len();
        open.sort_by_key(|node| node.penalty);
        open.reverse();
        while let Some(node) = open.pop() {
            let history = node.kept << 1 | u8::from(node.has_just_deleted());
            if !self.seen.intern(key(node.config, node.at, history)).1 {
                continue;
            }
            let index = self.nodes.len();
            self.nodes.push(node);
            let (lexeme, at) = self.simulator.read(&[node.config], node.at);
            // Text that is no token gets an error of its own, unless it was skipped until this
            // repair changed the lexer's mode.
            let is_invalid = lexeme.kind.is_faulty();
            if is_invalid && lexeme.start < self.error.start {
                continue;
            }
            if node.kept == TOKENS_TO_CONFIRM || is_invalid {
                successes.push(index);
                continue;
            }
            let from = Some((index, Edit::Keep(lexeme, node.at)));
            let (kept, consumed) =
                (node.kept + u8::from(at.position > node.at.position), node.consumed + 1);
            self.simulator.feed(node.config, lexeme.kind, &mut |config, _| match config {
                Configuration::ACCEPTED => successes.push(index),
                _ => open.push(Candidate { config, at, from, kept, consumed, ..node }),
            });
        }
        successes
    }

    /// Every way to make one more change to the nodes of the highest cost, or none if the steps are
    /// used up. It is `sparing` of operators, of which one does as well as another.
    fn change_one_more(&mut self, sparing: bool) -> Vec<Candidate> {
        let tables = self.simulator.tables;
        let (mut level, mut inserted) = (Vec::new(), Vec::new());
        self.cost += 1;
        for (index, &node) in self.nodes.iter().enumerate().skip(self.level_start) {
            if self.simulator.steps() > self.limit {
                return if sparing { level } else { Vec::new() };
            }
            if node.kept == TOKENS_TO_CONFIRM {
                continue;
            }
            // Inserting after a deletion repeats what inserting before it does.
            if !node.has_just_deleted() {
                insertions(self.simulator, node.config, &mut |token, to| {
                    inserted.push((token, to))
                });
            }
            let mut has_operator = false;
            for (token, config) in inserted.drain(..) {
                let (role, is_fixed) =
                    (tables.role(config.state), tables.insertion(token) == Insertion::Fixed);
                let is_infix = role == Role::Operator && !tables.opens(config.state);
                if sparing && is_infix && core::mem::replace(&mut has_operator, true) {
                    continue;
                }
                let at = self.simulator.source.after_inserting(token, node.at);
                let penalty = match role {
                    _ if !is_fixed || at.context.modes != node.at.context.modes => INSERTING_OTHER,
                    _ if node.from.is_none() && self.resembles_error(token) => INSERTING_SEPARATOR,
                    // The writer has not left out the break of a line.
                    Role::Separator if at.context != node.at.context => INSERTING_LITERAL,
                    Role::Separator => INSERTING_SEPARATOR,
                    Role::Closer => INSERTING_CLOSER,
                    _ if tables.nests(config.state) => INSERTING_OTHER,
                    _ => INSERTING_LITERAL,
                };
                let (from, penalty) = (Some((index, Edit::Insert(token))), node.penalty + penalty);
                let opens = node.opens || tables.opens(config.state);
                level.push(Candidate { config, at, from, kept: 0, penalty, opens, ..node });
            }
            let (lexeme, after) = self.simulator.read(&[node.config], node.at);
            if lexeme.kind != Kind::END {
                level.push(Candidate {
                    at: without_token(self.simulator, lexeme.kind, node.at, after),
                    from: Some((index, Edit::Delete(lexeme))),
                    kept: 0,
                    consumed: node.consumed + 1,
                    penalty: node.penalty + DELETING,
                    ..node
                });
            }
        }
        level
    }

    /// The first of the successes after which the parse gets furthest.
    fn best(&mut self, successes: &[usize]) -> Option<Success> {
        let mut best: Option<(Success, u32)> = None;
        for &node in successes {
            let Candidate { config, at, consumed, opens, .. } = self.nodes[node];
            let reach = self.ranking.reach(self.simulator, config, at, consumed, self.limit);
            let merit = if opens && reach < FAR { reach / OPENER_DISCOUNT } else { reach };
            best = best.filter(|best| best.1 >= merit).or(Some((Success { node, reach }, merit)));
            if reach == u32::MAX {
                break;
            }
        }
        best.map(|(success, _)| success)
    }

    pub fn plan(&self, Success { node, .. }: Success) -> Plan {
        let Candidate { from, at, .. } = self.nodes[node];
        let steps = core::iter::successors(from, |step| self.nodes[step.0].from);
        let mut edits: Vec<Edit> = steps.map(|(_, edit)| edit).collect();
        edits.reverse();
        Plan::forward(edits, at)
    }
}
