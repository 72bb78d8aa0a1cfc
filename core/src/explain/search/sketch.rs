//! A derivation as the searches find it, and its assembly into a tree.

use super::map::Map;
use super::routes::Routes;
use crate::explain::{Derivation, Piece};
use crate::grammar::{Symbol, TokenId};
use crate::lr::numbering::COMPLETE;

/// What becomes of the next symbol after the point.
#[derive(Clone, Copy)]
pub(super) enum Fate {
    Leaf,
    Empty,
    /// It is expanded by the production that begins at this item.
    Expand(usize),
}

/// The item at the point, and then each item whose next symbol is the rule of the one before.
pub(super) type Spine = Vec<usize>;

pub(super) struct Sketch {
    pub spine: Spine,
    /// From the point rightwards. The symbols left over are leaves.
    pub fates: Vec<Fate>,
}

impl Sketch {
    /// A sketch on `spine` in which the token comes next, if the spine allows that.
    pub fn leading_to_token(map: &Map<'_>, routes: &Routes, spine: Spine) -> Self {
        let mut fates = Vec::new();
        for (depth, &item) in spine.iter().enumerate() {
            let rest = item + usize::from(depth > 0);
            let Some((_, mut lead)) = routes.lead(map, rest) else {
                fates.extend(map.rest(rest).iter().map(|_| Fate::Empty));
                continue;
            };
            fates.extend((rest..lead).map(|_| Fate::Empty));
            while let Symbol::Rule(rule) = map.items.symbol(map.items.next[lead]) {
                let Some((_, inner)) = routes.begin[rule.index()] else { break };
                fates.push(Fate::Expand(inner - map.dot(inner)));
                fates.extend((0..map.dot(inner)).map(|_| Fate::Empty));
                lead = inner;
            }
            return Self { spine, fates };
        }
        Self { spine, fates: Vec::new() }
    }

    pub fn assemble(&self, map: &Map<'_>) -> Derivation {
        let items = &map.items;
        let leaf = |item: usize| Piece::Leaf(items.symbol(items.next[item]));
        let open = |item: usize| items.dotted[item].production.map(Piece::Open);
        let mut pieces = Vec::new();
        // For each open node, the item that it has reached.
        let mut stack = Vec::new();
        for (depth, &item) in self.spine.iter().enumerate().rev() {
            pieces.extend(open(item));
            pieces.extend((item - map.dot(item)..item).map(leaf));
            stack.push(item + usize::from(depth > 0));
        }
        pieces.push(Piece::Point);

        let mut fates = self.fates.iter();
        while let Some(item) = stack.pop() {
            if items.next[item] == COMPLETE {
                pieces.extend(open(item).map(|_| Piece::Close));
                continue;
            }
            stack.push(item + 1);
            match (fates.next(), items.symbol(items.next[item])) {
                (Some(&Fate::Expand(first)), _) => {
                    pieces.extend(open(first));
                    stack.push(first);
                }
                (Some(Fate::Empty), Symbol::Rule(rule)) => pieces.push(Piece::Empty(rule)),
                (_, Symbol::Token(TokenId::END)) => {}
                _ => pieces.push(leaf(item)),
            }
        }
        Derivation { pieces }
    }
}
