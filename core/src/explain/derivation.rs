//! A derivation tree, flattened so that no depth can overflow the stack.

use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};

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
            Piece::Leaf(symbol) => Some(grammar.name(symbol)),
            Piece::Point => Some("•"),
            _ => None,
        });
        words.collect::<Vec<_>>().join(" ")
    }

    /// The tree on one line: `e[ e[ e "+" e • ] "+" e ]`.
    pub fn bracketed(&self, grammar: &Grammar) -> String {
        let words = self.pieces.iter().map(|piece| match *piece {
            Piece::Open(id) => format!("{}[", grammar.name(grammar.production(id).rule)),
            Piece::Close => "]".to_owned(),
            Piece::Leaf(symbol) => grammar.name(symbol).to_owned(),
            Piece::Empty(rule) => format!("{}[ ]", grammar.name(rule)),
            Piece::Point => "•".to_owned(),
        });
        words.collect::<Vec<_>>().join(" ")
    }
}
