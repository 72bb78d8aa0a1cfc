//! A derivation tree, flattened so that no depth can overflow the stack.

use crate::analysis::Analysis;
use crate::diagnostic::names;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};

/// What writing rules out may add to a derivation. A shortest one can be exponentially large.
const MAX_ADDED_PIECES: usize = 1_000;

/// A tree in the order in which it is read. It has exactly one [`Piece::Point`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Derivation {
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// A node begins. Its children, one for each symbol of the production, run up to its `Close`.
    Open(ProductionId),
    Close,
    /// A token, or a rule that stands for any of its sentences.
    Leaf(Symbol),
    /// A rule that derives the empty sentence here.
    Empty(RuleId),
    /// Where the parser has to decide.
    Point,
}

impl Derivation {
    /// The symbols before the point, and those after it.
    pub fn leaves(&self) -> (Vec<Symbol>, Vec<Symbol>) {
        let leaves = |pieces: &[Piece]| {
            let symbols = pieces.iter().filter_map(|piece| match piece {
                Piece::Leaf(symbol) => Some(*symbol),
                _ => None,
            });
            symbols.collect()
        };
        let (before, after) = self.pieces.split_at(self.point());
        (leaves(before), leaves(after))
    }

    /// The rule that it derives from.
    pub fn root(&self, grammar: &Grammar) -> Option<RuleId> {
        match *self.pieces.first()? {
            Piece::Open(production) => Some(grammar.production(production).rule),
            Piece::Leaf(Symbol::Rule(rule)) => Some(rule),
            _ => None,
        }
    }

    /// The same, with a shortest derivation for each rule after the point, unless that is large.
    pub(super) fn with_tokens_after_point(
        &self,
        grammar: &Grammar,
        analysis: &Analysis,
    ) -> Option<Self> {
        let (before, after) = self.pieces.split_at(self.point());
        let (mut pieces, mut pending) = (before.to_vec(), after.to_vec());
        pending.reverse();
        while let Some(piece) = pending.pop() {
            pieces.push(match piece {
                _ if pieces.len() > self.pieces.len() + MAX_ADDED_PIECES => return None,
                Piece::Leaf(Symbol::Rule(rule)) if analysis.nullable(rule) => Piece::Empty(rule),
                Piece::Leaf(Symbol::Rule(rule)) => {
                    let production = analysis.shortest_production(rule)?;
                    let symbols = grammar.production(production).symbols.iter().rev();
                    pending.push(Piece::Close);
                    pending.extend(symbols.map(|&symbol| Piece::Leaf(symbol)));
                    Piece::Open(production)
                }
                _ => piece,
            });
        }
        Some(Self { pieces })
    }

    /// The productions that the point lies in, the innermost first.
    pub fn spine(&self) -> Vec<ProductionId> {
        let mut open = Vec::new();
        for piece in &self.pieces[..self.point()] {
            match piece {
                Piece::Open(production) => open.push(*production),
                Piece::Close => _ = open.pop(),
                _ => {}
            }
        }
        open.reverse();
        open
    }

    /// The index of the point among the pieces.
    pub fn point(&self) -> usize {
        self.pieces.iter().position(|&piece| piece == Piece::Point).unwrap_or(0)
    }

    /// The leaves and the point: `e "+" e • "+" e`.
    pub fn example(&self, grammar: &Grammar) -> String {
        let words = self.pieces.iter().filter_map(|piece| match *piece {
            Piece::Leaf(symbol) => Some(names::written(grammar, symbol)),
            Piece::Point => Some("•"),
            _ => None,
        });
        words.collect::<Vec<_>>().join(" ")
    }

    /// The tree on one line: `e[ e[ e "+" e • ] "+" e ]`.
    pub fn bracketed(&self, grammar: &Grammar) -> String {
        let words = self.pieces.iter().map(|piece| match *piece {
            Piece::Open(id) => format!("{}[", names::written(grammar, grammar.production(id).rule)),
            Piece::Close => "]".to_owned(),
            Piece::Leaf(symbol) => names::written(grammar, symbol).to_owned(),
            Piece::Empty(rule) => format!("{}[ ]", names::written(grammar, rule)),
            Piece::Point => "•".to_owned(),
        });
        words.collect::<Vec<_>>().join(" ")
    }
}
