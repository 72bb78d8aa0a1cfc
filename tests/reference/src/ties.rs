//! The order of readings that weigh the same, by the first move in which they differ.

use crate::bnf::Meaning;
use crate::earley::Tree;
use crate::model::Grammar;
use std::rc::Rc;

/// How one derivation compares with another of the same symbols and tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rank {
    Wins,
    Loses,
    Same,
    /// They first differ within the sugar of one arm, for which the manual gives no order.
    Unordered,
}

#[derive(PartialEq, Eq)]
enum Move {
    ReadOn,
    End {
        /// The rule and the place in it, or `None` for the item of a list.
        arm: Option<(usize, usize)>,
        /// Its production, after those of the sugar and the inline rules that are written out in it.
        productions: Vec<*const Meaning>,
    },
}

/// Reading on wins over ending an arm, and the earlier of two arms wins.
pub fn rank(grammar: &Grammar, own: &[Rc<Tree>], other: &[Rc<Tree>]) -> Rank {
    let [own, other] = [own, other].map(|trees| {
        let (mut moves, mut in_place) = (Vec::new(), Vec::new());
        trees.iter().for_each(|tree| add_moves(grammar, tree, &mut moves, &mut in_place));
        (moves, in_place)
    });
    match own.0.iter().zip(&other.0).find(|(own, other)| own != other) {
        Some((Move::ReadOn, _)) => Rank::Wins,
        Some((_, Move::ReadOn)) => Rank::Loses,
        Some((Move::End { arm: Some(own), .. }, Move::End { arm: Some(other), .. }))
            if own != other =>
        {
            if own < other {
                Rank::Wins
            } else {
                Rank::Loses
            }
        }
        None if own == other => Rank::Same,
        _ => Rank::Unordered,
    }
}

/// What is written out in place makes no move. It goes to `in_place`, until the arm around it ends.
fn add_moves(
    grammar: &Grammar,
    tree: &Tree,
    moves: &mut Vec<Move>,
    in_place: &mut Vec<*const Meaning>,
) {
    let Some(meaning) = tree.meaning else { return moves.push(Move::ReadOn) };
    let start = in_place.len();
    tree.children.iter().for_each(|child| add_moves(grammar, child, moves, in_place));
    in_place.push(meaning);
    let arm = match *meaning {
        Meaning::Arm(rule, arm) if !grammar.rules[rule].is_inline => Some((rule, arm)),
        Meaning::Items => None,
        _ => return,
    };
    moves.push(Move::End { arm, productions: in_place.split_off(start) });
}
