//! The cheapest ways to make one token come next, and to reach a start.

use super::SYMBOL_COST;
use super::map::Map;
use crate::grammar::{RuleId, Symbol, TokenId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A cost, and the item that the route goes through.
pub(super) type Route = Option<(usize, usize)>;

pub(super) struct Routes {
    pub token: TokenId,
    /// The token with the gap that it is to have.
    pub column: TokenId,
    /// For each rule, an item of its own where the token comes first.
    pub begin: Vec<Route>,
    /// For each rule, a use of it that the token can follow.
    pub follow: Vec<Route>,
}

impl Routes {
    pub fn new(map: &Map<'_>, column: TokenId) -> Self {
        let rules = map.grammar.rules().len();
        let token = map.grammar.columns().base(column);
        let mut routes =
            Self { token, column, begin: vec![None; rules], follow: vec![None; rules] };
        routes.find_beginnings(map);
        routes.find_followers(map);
        routes
    }

    /// The cheapest way for the rest of `item` to begin with the token: its cost, and the item
    /// whose next symbol gives the token. The symbols before that one are empty.
    pub fn lead(&self, map: &Map<'_>, item: usize) -> Route {
        let mut best: Route = None;
        for (item, &symbol) in (item..).zip(map.rest(item)) {
            if map.bars(item, self.column) {
                break;
            }
            let cost = match map.items.symbol(symbol) {
                Symbol::Token(token) => (token == self.token).then_some(SYMBOL_COST),
                Symbol::Rule(rule) => self.begin[rule.index()].map(|(cost, _)| cost),
            };
            let route = cost.map(|cost| (cost + SYMBOL_COST * map.rest_length[item + 1], item));
            best = best.into_iter().chain(route).min();
            if !map.firsts[symbol].1 {
                break;
            }
        }
        best
    }

    fn find_beginnings(&mut self, map: &Map<'_>) {
        let mut queue = BinaryHeap::new();
        let mut reached = Some((Symbol::Token(self.token), SYMBOL_COST));
        while let Some((symbol, cost)) = reached {
            for &item in map.uses(symbol) {
                let is_first = map.rest_length[item - map.dot(item)] == map.rest_length[item]
                    && !(item - map.dot(item)..=item).any(|it| map.bars(it, self.column));
                if let Some(rule) = map.rule(item).filter(|_| is_first) {
                    let cost = cost + 1 + SYMBOL_COST * map.rest_length[item + 1];
                    queue.push(Reverse((cost, item, rule)));
                }
            }
            reached = settle(&mut queue, &mut self.begin).map(|(rule, cost)| (rule.into(), cost));
        }
    }

    fn find_followers(&mut self, map: &Map<'_>) {
        let mut queue = BinaryHeap::new();
        let entering = |item: usize| 1 + SYMBOL_COST * map.dot(item);
        for rule in
            map.grammar.rules().filter(|&rule| map.analysis.follow(rule).contains(self.column))
        {
            for &item in map.uses(rule.into()) {
                if let Some((cost, _)) = self.lead(map, item + 1) {
                    queue.push(Reverse((entering(item) + cost, item, rule)));
                }
            }
        }
        while let Some((outer, cost)) = settle(&mut queue, &mut self.follow) {
            for &first in &map.items.initial[outer.index()] {
                for (item, &symbol) in (first..).zip(map.rest(first)) {
                    if let Symbol::Rule(rule) = map.items.symbol(symbol)
                        && map.passes(item + 1, self.column)
                    {
                        queue.push(Reverse((entering(item) + cost, item, rule)));
                    }
                }
            }
        }
    }
}

/// For each rule, the use of it on the way to a start that adds the fewest tokens.
pub(super) fn ways_out(map: &Map<'_>) -> Vec<Route> {
    let length = |&symbol: &usize| match map.items.symbol(symbol) {
        Symbol::Token(_) => 1,
        Symbol::Rule(rule) => map.analysis.shortest_length(rule).unwrap_or(usize::MAX),
    };
    let starts = map.items.starts.iter().zip(map.grammar.starts());
    let mut queue = starts.map(|(&item, &rule)| Reverse((0, item, rule))).collect();
    let mut routes = vec![None; map.grammar.rules().len()];
    while let Some((outer, cost)) = settle(&mut queue, &mut routes) {
        for &first in &map.items.initial[outer.index()] {
            let total = map.rest(first).iter().map(length).fold(cost, usize::saturating_add);
            for (item, symbol) in (first..).zip(map.rest(first)) {
                if let Symbol::Rule(rule) = map.items.symbol(*symbol) {
                    queue.push(Reverse((total - length(symbol), item, rule)));
                }
            }
        }
    }
    routes
}

/// A step of Dijkstra's algorithm: fixes the route of the nearest rule that has none yet.
fn settle(
    queue: &mut BinaryHeap<Reverse<(usize, usize, RuleId)>>,
    routes: &mut [Route],
) -> Option<(RuleId, usize)> {
    loop {
        let Reverse((cost, item, rule)) = queue.pop()?;
        if routes[rule.index()].is_none() {
            routes[rule.index()] = Some((cost, item));
            return Some((rule, cost));
        }
    }
}
