//! Two examples that need agree only up to the token after the point.

use super::map::Map;
use super::routes::Routes;
use super::sketch::Spine;
use super::{Budget, SYMBOL_COST};
use crate::collections::Interner;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The item in its own cheapest context. This needs no search, and cannot fail.
pub(super) fn separate(map: &Map<'_>, routes: &Routes, item: usize) -> Spine {
    let (mut spine, mut rest) = (vec![item], item);
    while routes.lead(map, rest).is_none() {
        let Some((_, parent)) = map.rule(rest).and_then(|rule| routes.follow[rule.index()]) else {
            break;
        };
        spine.push(parent);
        rest = parent + 1;
    }
    spine
}

/// The outermost item of each side, and whether the token has yet to be found after it.
#[derive(Clone, Copy)]
struct Frontier {
    items: [usize; 2],
    needs_token: [bool; 2],
}

impl Frontier {
    fn key(self) -> [usize; 4] {
        [self.items[0], self.items[1], self.needs_token[0].into(), self.needs_token[1].into()]
    }
}

struct Context {
    frontier: Frontier,
    cost: usize,
    previous: Option<usize>,
    /// The side that grew, and the item that was added to its spine.
    added: (usize, usize),
}

struct Search<'a> {
    map: &'a Map<'a>,
    routes: &'a Routes,
    nodes: Vec<Context>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

/// Up to `count` ways to have both items after the same symbols and within the same rule, with the
/// token next. The cheapest comes first.
pub(super) fn shared(
    map: &Map<'_>,
    routes: &Routes,
    (first, seconds): (usize, &[usize]),
    count: usize,
    budget: &mut Budget,
) -> Vec<[Spine; 2]> {
    let mut search = Search { map, routes, nodes: Vec::new(), queue: BinaryHeap::new() };
    let (mut found, mut done) = (Vec::new(), Interner::default());
    let Some((needs_token, cost)) = search.after(first, true) else { return found };
    let frontier = Frontier { items: [first; 2], needs_token: [needs_token, true] };
    for &second in seconds {
        search.grow(frontier, cost, None, (1, second));
    }
    while let Some(Reverse((_, index))) = search.queue.pop() {
        let Context { frontier, cost, .. } = search.nodes[index];
        if frontier.needs_token == [false; 2] && map.meet(frontier.items) {
            found.push(search.spines(first, index));
        }
        if found.len() == count {
            break;
        }
        if done.insert(&frontier.key()) {
            for side in search.sides_to_grow(frontier) {
                let parents = map.parents(frontier.items[side]);
                if budget.spend(parents.len()).is_none() {
                    return found;
                }
                for &parent in parents {
                    search.grow(frontier, cost + 1, Some(index), (side, parent));
                }
            }
        }
    }
    found
}

impl Search<'_> {
    /// Whether the token is still needed after the rest of `item`, and what that rest costs.
    fn after(&self, item: usize, needs_token: bool) -> Option<(bool, usize)> {
        let length = self.map.rest_length[item];
        if !needs_token {
            return Some((false, SYMBOL_COST * length));
        }
        match self.routes.lead(self.map, item) {
            Some((cost, _)) => Some((false, cost)),
            None => self.map.passes(item, self.routes.column).then_some((true, 0)),
        }
    }

    fn sides_to_grow(&self, Frontier { items, needs_token }: Frontier) -> std::ops::Range<usize> {
        match (items.map(|item| self.map.dot(item)), needs_token) {
            ([(1..), _], _) => 1..2,
            ([_, (1..)], _) | (_, [true, _]) => 0..1,
            (_, [_, true]) => 1..2,
            _ => 0..2,
        }
    }

    fn grow(
        &mut self,
        mut frontier: Frontier,
        cost: usize,
        previous: Option<usize>,
        added: (usize, usize),
    ) -> Option<()> {
        let (map, (side, item)) = (self.map, added);
        frontier.items[side] = item;
        let (items, steps) = map.walk_back(frontier.items)?;
        let rest = item + usize::from(previous.is_some());
        let (needs_token, rest_cost) = self.after(rest, frontier.needs_token[side])?;
        (frontier.items, frontier.needs_token[side]) = (items, needs_token);

        let cost = cost + SYMBOL_COST * steps + rest_cost;
        let mut estimate = 0;
        for (item, needs_token) in items.into_iter().zip(frontier.needs_token) {
            let mut remaining = SYMBOL_COST * map.dot(item);
            if needs_token {
                remaining += self.routes.follow[map.rule(item)?.index()]?.0;
            }
            estimate = remaining.max(estimate);
        }
        self.queue.push(Reverse((cost + estimate, self.nodes.len())));
        self.nodes.push(Context { frontier, cost, previous, added });
        Some(())
    }

    fn spines(&self, first: usize, last: usize) -> [Spine; 2] {
        let path = std::iter::successors(Some(last), |&index| self.nodes[index].previous);
        let mut spines = [vec![first], Vec::new()];
        for index in path.collect::<Vec<_>>().into_iter().rev() {
            let (side, item) = self.nodes[index].added;
            spines[side].push(item);
        }
        spines
    }
}
