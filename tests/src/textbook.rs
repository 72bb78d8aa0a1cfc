//! Classic grammars, with what is known about each.

use sentential_core::grammar::Grammar;
use sentential_core::lr::Construction::{self, Ielr, Lalr, Lr0, Slr};

pub struct Classic {
    /// In the [notation](crate::notation).
    pub text: &'static str,
    /// Whether it is LL(1) as written.
    pub ll1: bool,
    /// The weakest construction that finds no conflict.
    pub weakest: Option<Construction>,
    pub lr0_states: usize,
    pub lr1_states: usize,
}

const fn classic(
    text: &'static str,
    ll1: bool,
    weakest: Option<Construction>,
    (lr0_states, lr1_states): (usize, usize),
) -> Classic {
    Classic { text, ll1, weakest, lr0_states, lr1_states }
}

#[rustfmt::skip]
pub const CLASSICS: [Classic; 18] = [
    classic("S -> ( L ) | x; L -> S | L , S", false, Some(Lr0), (9, 13)),
    classic("E -> T + E | T; T -> x", false, Some(Slr), (6, 6)),
    classic("E -> E + T | T; T -> T * F | F; F -> ( E ) | id", false, Some(Slr), (12, 22)),
    classic("E -> E + T | T; T -> ( E ) | id", false, Some(Lr0), (9, 16)),
    classic("E -> T @ E | T; T -> F ( ) | V; F -> i; V -> i", false, Some(Slr), (10, 10)),
    classic("E -> E + T | T; T -> T F | F; F -> F * | a | b", false, Some(Slr), (10, 10)),
    classic("S -> L = R | R; L -> * R | id; R -> L", false, Some(Lalr), (10, 14)),
    classic("S -> A a | b A c | d c | b d a; A -> d", false, Some(Lalr), (11, 11)),
    classic("S -> A a | b A c | B c | b B a; A -> d; B -> d", false, Some(Ielr), (12, 13)),
    classic("S -> C C; C -> c C | d", true, Some(Lr0), (7, 10)),
    classic("L -> L P | P; P -> ( P ) | ( )", false, Some(Lr0), (8, 12)),
    classic("E -> E + E | E * E | ( E ) | id", false, None, (10, 18)),
    classic("S -> i b t S | i b t S e S | s", false, None, (9, 16)),
    classic("E -> T X; X -> + E | ε; T -> int Y | ( E ); Y -> * T | ε", true, Some(Slr), (13, 24)),
    classic("E -> T A; A -> + T A | ε; T -> F B; B -> * F B | ε; F -> ( E ) | id", true, Some(Slr), (16, 30)),
    classic("Z -> d | X Y Z; Y -> ε | c; X -> Y | a", false, None, (9, 9)),
    classic("D -> D T L : | ε; T -> int | float; L -> L , id | id", false, Some(Lr0), (10, 10)),
    classic("A -> B a b; B -> a | ε", false, None, (6, 6)),
];

/// The grammar at this place in [`CLASSICS`], counting from one.
pub fn grammar(number: usize) -> Grammar {
    crate::notation::grammar(CLASSICS[number - 1].text)
}
