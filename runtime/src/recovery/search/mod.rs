//! The cheapest changes, from the error on, after which the parse goes on.
//!
//! It is CPCT+, from Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers"
//! (2020), with a cost for each sort of change, and with changes that finish a half-typed line at
//! once. Repairs are tried in the order of their costs, and the first sound one ends the search.

mod changes;
mod suggested;

use crate::error::Cause;
use crate::lookahead::{Configuration, Simulator};
use crate::map::Map;
use crate::recovery::closing::Closing;
use crate::recovery::evidence::margins::{Margins, width_at};
use crate::recovery::evidence::quotes::Quotes;
use crate::recovery::evidence::spelling::meant_keywords;
use crate::recovery::evidence::{lines, realign};
use crate::recovery::plan::{Edit, Plan};
use crate::recovery::rank::{Outlook, Progress, Ranking};
use crate::recovery::trying::key;
use crate::recovery::tuning::{FAR, MIN_GAIN, OPENER_DISCOUNT, TOKENS_TO_CONFIRM, cost};
use crate::source::{Cursor, Lexeme};
use alloc::collections::binary_heap::{BinaryHeap, PeekMut};
use alloc::vec::Vec;
use core::cmp::Reverse;
use sentential_format::kind::Kind;
use sentential_format::tables::Role;

/// A repair that has been found.
#[derive(Clone, Copy)]
pub(super) struct Success {
    node: usize,
    pub outlook: Outlook,
}

/// The start of a repair.
#[derive(Clone, Copy)]
struct Node {
    config: Configuration,
    at: Cursor,
    /// The node before, and the edit from it if there is one.
    from: Option<(usize, Option<Edit>)>,
    cost: u32,
    /// How many mistakes its changes stand for.
    mistakes: u8,
    /// Tokens kept since the last change.
    kept: u8,
    progress: Progress,
    /// Whether it has made up an opener.
    opens: bool,
    /// Whether further changes after it are put off, as when another node has inserted its like.
    is_spare: bool,
    /// Whether it is so unlikely that it counts only if it is sound.
    is_long_shot: bool,
    /// The separator that it has inserted last. Whoever leaves out one may leave out the next.
    separator: Option<Kind>,
}

impl Node {
    fn last_edit(&self) -> Option<Edit> {
        self.from?.1
    }

    fn has_just_deleted(&self) -> bool {
        matches!(self.last_edit(), Some(Edit::Delete(_)))
    }
}

/// What is still to be done with a node. Changes are made only once their cost is due.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Visit,
    Insert,
    Delete,
    /// Go on with the way of this number in `closings`, or start a new one, at its token `index`.
    Complete {
        way: Option<usize>,
        index: usize,
    },
    OpenBlock,
    /// Delete so many tokens of the error's line.
    Skip(usize),
    SkipToQuotes,
}

pub(super) struct Search<'a> {
    nodes: Vec<Node>,
    /// Each task with its cost and its node. Of equal costs, the older node comes first.
    tasks: BinaryHeap<Reverse<(u32, usize, Task)>>,
    closings: Vec<Closing>,
    seen: Map,
    ranking: Ranking,
    error: Lexeme,
    /// Whether the error starts a line that is deeper than the last one, and so looks like a body.
    starts_body: bool,
    /// Whether a stray quote has turned the strings of the error's line inside out.
    is_inside_out: bool,
    quotes: Option<&'a Quotes>,
    /// The search gives up once the simulator has made this many steps.
    limit: usize,
    /// The cheapest repair, and the best one.
    cheapest: Option<Success>,
    best: Option<Success>,
}

impl<'a> Search<'a> {
    /// A search for the error at `at`, where the parser is in one of `configs`. Without `quotes`, it
    /// does not look through the rest of the text for the end of a token.
    pub fn new(
        simulator: &mut Simulator,
        (configs, at): (&[Configuration], Cursor),
        margins: Margins,
        quotes: Option<&'a Quotes>,
    ) -> Self {
        let (error, after) = simulator.read_run(configs, at);
        let width = simulator.source.bytes().and_then(|text| width_at(text, error));
        let mut search = Self {
            starts_body: width.is_some_and(|width| margins.are_all_left_of(width)),
            // Most searches end among the single edits, which have about one node for each token.
            nodes: Vec::with_capacity(simulator.tables.tokens.len()),
            tasks: BinaryHeap::with_capacity(simulator.tables.tokens.len()),
            closings: Vec::new(),
            seen: Map::default(),
            ranking: Ranking::new(margins, realign::horizon(simulator, error, at)),
            error,
            quotes,
            is_inside_out: false,
            limit: 0,
            cheapest: None,
            best: None,
        };
        for &config in configs {
            search.nodes.push(Node {
                config,
                at,
                from: None,
                cost: 0,
                mistakes: 0,
                kept: 0,
                progress: Progress::START,
                opens: false,
                is_spare: false,
                is_long_shot: false,
                separator: None,
            });
            search.start(simulator, search.nodes.len() - 1, after);
        }
        search
    }

    /// Looks for the cheapest repair, among those that cost less than `until`.
    pub fn find(&mut self, simulator: &mut Simulator, until: u32, steps: usize) -> Option<Success> {
        self.limit = simulator.steps() + steps;
        while self.best.is_none() && self.work(simulator, until) {}
        self.best
    }

    /// Looks for a better repair than the one that has been found, and gives the best.
    pub fn improve(
        &mut self,
        simulator: &mut Simulator,
        until: u32,
        steps: usize,
    ) -> Option<Success> {
        // How far the best one gets is not known if the steps ran out on the way.
        let was_cut_short = simulator.steps() > self.limit;
        self.limit = simulator.steps() + steps;
        if let Some(best) = self.best.take_if(|best| was_cut_short && !best.outlook.is_sound()) {
            self.ranking.forget();
            self.rank(simulator, best.node);
        }
        while self.work(simulator, until.min(self.bound())) {}
        self.best
    }

    /// Does the next task, unless that costs `until` or more, or the steps are used up.
    fn work(&mut self, simulator: &mut Simulator, until: u32) -> bool {
        let is_due = |task: &PeekMut<Reverse<(u32, _, _)>>| {
            task.0.0 < until && simulator.steps() <= self.limit
        };
        let Some(Reverse((cost, node, task))) =
            self.tasks.peek_mut().filter(is_due).map(PeekMut::pop)
        else {
            return false;
        };
        match task {
            Task::Visit => self.visit(simulator, node),
            Task::Insert => self.insert(simulator, node),
            Task::Delete => self.delete(simulator, node),
            Task::Complete { way, index } => self.complete(simulator, node, way, index, cost),
            Task::OpenBlock => self.open_block(simulator, node, cost),
            Task::SkipToQuotes => self.skip_to_quotes(simulator, node),
            Task::Skip(count) => self.skip(simulator, node, count, cost),
        }
        true
    }

    /// The cost from which on no repair could replace the best one.
    fn bound(&self) -> u32 {
        let Some((cheapest, best)) = self.cheapest.zip(self.best) else { return u32::MAX };
        let (cheapest, best_cost) = (self.nodes[cheapest.node], self.nodes[best.node].cost);
        match best.outlook {
            outlook if outlook.is_sound() => 0,
            Outlook { reach: FAR.., .. } => best_cost + cost::MISFIT,
            _ if cheapest.mistakes <= 1 => cost::TWO_CHANGES,
            _ => cheapest.cost + cost::MAX_EXTRA,
        }
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn schedule(&mut self, cost: u32, node: usize, task: Task) {
        self.tasks.push(Reverse((cost, node, task)));
    }

    /// Adds a node that has just made a change, to be visited when its cost is due.
    fn offer(&mut self, node: Node) -> usize {
        let index = self.add(node);
        self.schedule(node.cost, index, Task::Visit);
        index
    }

    /// Keeps the tokens after a change, until they confirm it or one is refused.
    fn visit(&mut self, simulator: &mut Simulator, index: usize) {
        let node = self.nodes[index];
        // Two mistakes must not pass for one, so a repair may not reach to the cheapest one's next error.
        let hides_mistake = self.cheapest.is_some_and(|cheapest| {
            let is_single = self.nodes[cheapest.node].mistakes <= 1;
            node.kept == 0
                && (is_single && node.mistakes > 1
                    || node.progress.consumed > cheapest.outlook.reach)
        });
        let history = node.kept << 1 | u8::from(node.has_just_deleted());
        if hides_mistake || !self.seen.intern(key(node.config, node.at, history)).1 {
            return;
        }
        if node.kept == TOKENS_TO_CONFIRM
            || node.progress.settled_at.is_some() && !node.progress.has_misfit
        {
            return self.rank(simulator, index);
        }
        // The actions of a statement that the repair ends may change what a condition says of the next.
        let has_ended_line = matches!(node.last_edit(), Some(Edit::Insert(_)))
            && simulator.tables.role(node.config.state) == Role::Separator
            && lines::ends_line(simulator, self.error);
        let (lexeme, at) = match has_ended_line {
            true => simulator.read_unanswered(&[node.config], node.at),
            false => simulator.read(&[node.config], node.at),
        };
        // Text that is no token gets an error of its own, unless it is this error, or was skipped
        // until the repair changed the lexer's mode.
        if lexeme.kind.is_faulty() && node.from.is_some() {
            let is_new =
                lexeme.start >= self.error.start + usize::from(self.error.kind.is_faulty());
            if !is_new {
                return;
            }
            self.rank(simulator, index);
        }
        self.schedule_changes(simulator, index, lexeme);
        let mut next = Vec::new();
        simulator.feed(node.config, lexeme.kind, &mut |config, _| next.push(config));
        if next.is_empty() && node.kept > 0 {
            self.repeat_separator(simulator, index);
        }
        for config in next {
            if config == Configuration::ACCEPTED {
                return self.rank(simulator, index);
            }
            let mut progress = node.progress;
            self.ranking.take(simulator, &mut progress, (lexeme, node.at), config);
            // The empty tokens of `layout` do not confirm a repair, which may have made them itself.
            let kept = node.kept + u8::from(at.position > node.at.position);
            let from = Some((index, Some(Edit::Keep(lexeme, node.at))));
            self.offer(Node { config, at, from, kept, progress, ..node });
        }
    }

    /// Compares a repair with the best one so far, which costs no more.
    fn rank(&mut self, simulator: &mut Simulator, node: usize) {
        let Node { config, at, progress, cost, .. } = self.nodes[node];
        let outlook = self.ranking.outlook(simulator, (config, at), progress, self.limit);
        let new = Success { node, outlook };
        if self.nodes[node].is_long_shot && !outlook.is_sound() {
            return;
        }
        let is_better = self.best.is_none_or(|best| {
            let is_dearer = cost >= self.nodes[best.node].cost + cost::DEARER;
            let least = self.merit(best) + if is_dearer { MIN_GAIN } else { 1 };
            outlook.is_sound() || self.merit(new) >= least
        });
        self.cheapest = self.cheapest.or(Some(new));
        if is_better {
            self.best = Some(new);
        }
    }

    /// Much may pass for the inside of a bracket, so a made-up opener must get further than others.
    fn merit(&self, Success { node, outlook }: Success) -> u32 {
        let is_suspect = self.nodes[node].opens || outlook.has_misfit;
        match outlook.reach {
            FAR.. => FAR + MIN_GAIN,
            reach if is_suspect => reach / OPENER_DISCOUNT,
            reach => reach,
        }
    }

    /// What a plan of this search shows of the mistake.
    pub fn cause(&self, simulator: &mut Simulator, plan: &Plan) -> Option<Cause> {
        let (tables, indent) = (simulator.tables, realign::block_tokens(simulator).map(|it| it.0));
        match plan.edits[..] {
            _ if self.is_inside_out => Some(Cause::StrayQuote),
            [Edit::Insert(first), Edit::Insert(_), ..] if Some(first) == indent => {
                Some(Cause::EmptyBlock)
            }
            [Edit::Insert(keyword), Edit::Delete(word), ..] => {
                let is_meant =
                    meant_keywords(tables, simulator.source.bytes(), word).contains(&keyword);
                is_meant.then(|| Cause::Misspelt(tables.shown(keyword), word.span()))
            }
            _ => None,
        }
    }

    pub fn plan(&self, Success { node, .. }: Success) -> Plan {
        let Node { from, at, mistakes, .. } = self.nodes[node];
        let steps = core::iter::successors(from, |step| self.nodes[step.0].from);
        let mut edits: Vec<Edit> = steps.filter_map(|(_, edit)| edit).collect();
        edits.reverse();
        Plan { is_one_mistake: mistakes <= 1, ..Plan::forward(edits, at) }
    }
}
