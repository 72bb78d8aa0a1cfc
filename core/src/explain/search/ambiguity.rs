//! One string of symbols with two derivations, after Isradisaikul and Myers (2015).
//!
//! Each side keeps the symbols that it has yet to place after the point. The search matches those
//! that agree and expands those that do not, and a side that runs out takes on a parent production.
//! It ends when both have run out within the same rule. Ambiguity is undecidable, so it may not
//! end.

use super::map::Map;
use super::routes::Routes;
use super::sketch::{Fate, Sketch};
use super::{Budget, Pair, SYMBOL_COST, is_allowed};
use crate::collections::Interner;
use crate::explain::{Derivation, Piece};
use crate::grammar::TokenSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most symbols that a side may have waiting.
const MAX_PENDING: usize = 48;
/// What a configuration costs to keep, in steps, where looking at one costs one.
const KEEPING_STEPS: usize = 3;

#[derive(Clone)]
struct Configuration {
    /// The outermost item of each side, with its dot at the left edge of the example.
    items: [usize; 2],
    /// The symbols still to place, the next one last.
    pending: [Vec<usize>; 2],
    /// Whether the conflict's token has been placed. It must come first.
    placed_token: bool,
    /// In a grammar with restrictions: bits for those that have been met, and the leftmost symbol.
    /// They keep an example that breaks one from standing in for an example that does not.
    history: [usize; 2],
}

#[derive(Clone, Copy)]
enum Move {
    /// With the item of the second side.
    Begin(usize),
    /// Both sides place the same symbol.
    Match,
    Decide(usize, Fate),
    /// A side takes on this parent item.
    Climb(usize, usize),
}

#[derive(Clone, Copy)]
struct Trail {
    cost: usize,
    previous: usize,
    last_move: Move,
}

struct Search<'a> {
    map: &'a Map<'a>,
    routes: &'a Routes,
    budget: &'a mut Budget,
    /// The weight of the cost to come. At one, the example found is a shortest one.
    heuristic_weight: usize,
    /// The configurations, numbered like `nodes`.
    seen: Interner,
    nodes: Vec<Trail>,
    /// An estimate of the total cost, the cost so far (the dearest first), and a node.
    queue: BinaryHeap<(Reverse<usize>, usize, Reverse<usize>)>,
}

/// Looks for a shortest example, and if that takes too long, for any.
pub(super) fn find(
    map: &Map<'_>,
    routes: &Routes,
    first: usize,
    seconds: &[usize],
    budget: &mut Budget,
) -> Option<Pair> {
    let reserve = budget.0 - budget.0 / 4;
    budget.0 -= reserve;
    let shortest = find_with_weight(map, routes, (first, seconds), 1, budget);
    let gave_up = budget.0 == 0;
    budget.0 += reserve;
    shortest
        .or_else(|| gave_up.then(|| find_with_weight(map, routes, (first, seconds), 2, budget))?)
}

fn find_with_weight(
    map: &Map<'_>,
    routes: &Routes,
    (first, seconds): (usize, &[usize]),
    heuristic_weight: usize,
    budget: &mut Budget,
) -> Option<Pair> {
    let mut search = Search {
        map,
        routes,
        budget,
        heuristic_weight,
        seen: Interner::default(),
        nodes: Vec::new(),
        queue: BinaryHeap::new(),
    };
    for &second in seconds {
        let Some((items, steps)) = map.walk_back([first, second]) else { continue };
        let pending = [first, second].map(|item| map.rest(item).iter().rev().copied().collect());
        let node = Trail { cost: SYMBOL_COST * steps, previous: 0, last_move: Move::Begin(second) };
        search
            .enqueue(&Configuration { items, pending, placed_token: false, history: [0; 2] }, node);
    }
    while let Some((_, cost, Reverse(index))) = search.queue.pop() {
        if cost > search.nodes[index].cost {
            continue;
        }
        let configuration = Configuration::from_key(search.seen.key(index));
        if configuration.pending.iter().all(Vec::is_empty) && map.meet(configuration.items) {
            let pair = search.pair(first, index);
            if differ(&pair.derivations) && is_allowed(map, routes, &pair.derivations.each_ref()) {
                return Some(pair);
            }
        }
        search.advance(configuration, index)?;
    }
    None
}

/// Two examples that were found apart may be one input all the same. Then this writes out their
/// rules after the point, to make it show.
pub(super) fn of_one_sentence(
    map: &Map<'_>,
    routes: &Routes,
    pair: &[Derivation; 2],
) -> Option<[Derivation; 2]> {
    let Map { grammar, analysis, .. } = map;
    let is_ambiguity = |pair: &[Derivation; 2]| {
        let [ours, theirs] = pair.each_ref().map(|side| (side.root(grammar), side.leaves()));
        ours == theirs && differ(pair) && is_allowed(map, routes, &pair.each_ref())
    };
    if is_ambiguity(pair) {
        return Some(pair.clone());
    }
    let [ours, theirs] =
        pair.each_ref().map(|side| side.with_tokens_after_point(grammar, analysis));
    Some([ours?, theirs?]).filter(is_ambiguity)
}

/// Whether the trees differ in more than where the point is.
fn differ([ours, theirs]: &[Derivation; 2]) -> bool {
    let is_tree = |piece: &&Piece| **piece != Piece::Point;
    ours.pieces.iter().filter(is_tree).ne(theirs.pieces.iter().filter(is_tree))
}

impl Configuration {
    fn key(&self) -> Vec<usize> {
        let head =
            [self.items[0], self.items[1], usize::from(self.placed_token), self.pending[0].len()];
        [&head[..], &self.history, &self.pending[0], &self.pending[1]].concat()
    }

    fn from_key(key: &[usize]) -> Self {
        let (ours, theirs) = key[6..].split_at(key[3]);
        Self {
            items: [key[0], key[1]],
            placed_token: key[2] == 1,
            history: [key[4], key[5]],
            pending: [ours.to_vec(), theirs.to_vec()],
        }
    }
}

impl Search<'_> {
    /// Offers all the successors of a configuration; `None` when the budget is spent.
    fn advance(&mut self, mut now: Configuration, index: usize) -> Option<()> {
        let heads = [now.pending[0].last().copied(), now.pending[1].last().copied()];
        for (side, head) in heads.into_iter().enumerate() {
            if let Some(head) = head.filter(|&head| head >= self.map.items.token_count) {
                now.pending[side].pop();
                if self.map.firsts[head].1 {
                    self.enqueue(&now, self.step(index, 1, Move::Decide(side, Fate::Empty)));
                }
                if heads[1 - side].is_some() {
                    self.expand(&mut now, index, side, head)?;
                }
                now.pending[side].push(head);
            }
        }
        match heads {
            [Some(ours), Some(theirs)] => {
                if ours == theirs && (now.placed_token || ours == self.routes.token.index()) {
                    now.pending.iter_mut().for_each(|pending| _ = pending.pop());
                    now.placed_token = true;
                    self.enqueue(&now, self.step(index, SYMBOL_COST, Move::Match));
                }
            }
            _ => {
                for (side, head) in heads.into_iter().enumerate() {
                    // A side that is further into its production must wait for the other to catch
                    // up.
                    let is_wanted = head.is_none() || self.map.dot(now.items[1 - side]) > 0;
                    if is_wanted && self.map.dot(now.items[side]) == 0 {
                        self.climb(&now, index, side)?;
                    }
                }
            }
        }
        self.budget.spend(1)
    }

    fn step(&self, previous: usize, cost: usize, last_move: Move) -> Trail {
        Trail { cost: self.nodes[previous].cost + cost, previous, last_move }
    }

    /// Tries each production for `head`, which has been taken off `side`.
    fn expand(
        &mut self,
        now: &mut Configuration,
        index: usize,
        side: usize,
        head: usize,
    ) -> Option<()> {
        let map = self.map;
        let (wanted, height) = (self.next_tokens(now, 1 - side), now.pending[side].len());
        let productions = &map.items.initial[head - map.items.token_count];
        self.budget.spend(productions.len())?;
        for &first in productions {
            let symbols = map.rest(first);
            let Some((tokens, nullable)) = symbols.first().map(|&symbol| &map.firsts[symbol])
            else {
                continue;
            };
            if *nullable || tokens.intersects(&wanted) {
                now.pending[side].extend(symbols.iter().rev());
                let history = now.history;
                now.history[0] |= map.restriction_bit(first);
                self.enqueue(now, self.step(index, 1, Move::Decide(side, Fate::Expand(first))));
                now.history = history;
                now.pending[side].truncate(height);
            }
        }
        Some(())
    }

    fn climb(&mut self, now: &Configuration, index: usize, side: usize) -> Option<()> {
        let map = self.map;
        let parents = map.parents(now.items[side]);
        self.budget.spend(parents.len())?;
        let mut next = now.clone();
        for &parent in parents {
            let mut items = now.items;
            items[side] = parent;
            let Some((items, steps)) = map.walk_back(items) else { continue };
            next.items = items;
            if map.is_restricted {
                let leftmost = if steps > 0 { map.items.next[items[0]] } else { now.history[1] };
                next.history = [now.history[0] | map.restriction_bit(parent), leftmost];
            }
            next.pending[side].clear();
            next.pending[side].extend(map.rest(parent + 1).iter().rev());
            next.pending[side].extend_from_slice(&now.pending[side]);
            self.enqueue(
                &next,
                self.step(index, 1 + SYMBOL_COST * steps, Move::Climb(side, parent)),
            );
        }
        Some(())
    }

    /// The tokens that `side` could place next.
    fn next_tokens(&self, configuration: &Configuration, side: usize) -> TokenSet {
        let mut tokens = self.map.grammar.token_set();
        let pending = configuration.pending[side].iter().rev();
        let all_nullable =
            pending.map(|&symbol| &self.map.firsts[symbol]).all(|(first, nullable)| {
                tokens.union_with(first);
                *nullable
            });
        if all_nullable {
            let rule = self.map.items.dotted[configuration.items[side]].rule;
            tokens.union_with(self.map.analysis.follow(rule));
        }
        if !configuration.placed_token {
            let has_token = tokens.contains(self.routes.column);
            tokens = self.map.grammar.token_set();
            has_token.then(|| tokens.insert(self.routes.column));
        }
        tokens
    }

    /// Queues a configuration, unless it is hopeless or known at no greater cost.
    fn enqueue(&mut self, configuration: &Configuration, node: Trail) {
        self.budget.spend(1);
        let is_too_long = configuration.pending.iter().any(|pending| pending.len() > MAX_PENDING);
        if is_too_long
            || !self.next_tokens(configuration, 0).intersects(&self.next_tokens(configuration, 1))
        {
            return;
        }
        self.budget.spend(KEEPING_STEPS);
        let index = self.seen.intern(&configuration.key());
        match self.nodes.get_mut(index) {
            None => self.nodes.push(node),
            Some(known) if node.cost < known.cost => *known = node,
            Some(_) => return,
        }
        let estimate = node.cost + self.heuristic_weight * self.remaining_cost(configuration);
        self.queue.push((Reverse(estimate), node.cost, Reverse(index)));
    }

    /// About the least that finishing `configuration` can cost.
    fn remaining_cost(&self, configuration: &Configuration) -> usize {
        let Configuration { items, pending, placed_token, .. } = configuration;
        let right = |side: usize| {
            let rule = self.map.items.dotted[items[side]].rule;
            match self.routes.follow[rule.index()] {
                Some((cost, _)) if !placed_token && pending[side].is_empty() => (0, cost),
                _ => {
                    (pending[side].iter().filter(|&&symbol| !self.map.firsts[symbol].1).count(), 0)
                }
            }
        };
        let ((ours, our_way_out), (theirs, their_way_out)) = (right(0), right(1));
        let symbols = self.map.dot(items[0]) + self.map.dot(items[1]) + ours.max(theirs);
        (SYMBOL_COST * symbols).max(our_way_out).max(their_way_out)
    }

    fn pair(&self, first: usize, mut index: usize) -> Pair {
        let mut moves = Vec::new();
        let second_item = loop {
            match self.nodes[index].last_move {
                Move::Begin(second) => break second,
                last_move => moves.push(last_move),
            }
            index = self.nodes[index].previous;
        };
        let mut sketches =
            [first, second_item].map(|item| Sketch { spine: vec![item], fates: Vec::new() });
        for last_move in moves.into_iter().rev() {
            match last_move {
                Move::Climb(side, parent) => sketches[side].spine.push(parent),
                Move::Decide(side, fate) => sketches[side].fates.push(fate),
                _ => sketches.iter_mut().for_each(|sketch| sketch.fates.push(Fate::Leaf)),
            }
        }
        Pair { derivations: sketches.map(|sketch| sketch.assemble(self.map)), second_item }
    }
}
