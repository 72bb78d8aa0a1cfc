//! The choices that a reading has made, and which of two readings of one text wins.
//!
//! Two such readings make the same moves up to the first fork where they choose differently. The
//! choices there are numbered with the shift first and then by arm, so the lower one wins a tie.

use crate::lookahead::bits::Bits;
use crate::lookahead::route::Route;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// The number of a [`Rope`], counted from one. A rope is made of ropes with lower numbers.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct RopeId(u32);

const NO_ROPE: RopeId = RopeId(0);

/// A sequence of choices: those of a rope, and then a tail. Most are short, and have only the tail.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct History {
    rope: RopeId,
    tail: Bits,
}

/// One way to derive a stretch of the input.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    /// A sum of 32-bit weights, which no input is long enough to overflow.
    weight: i64,
    history: History,
}

impl Reading {
    /// This reading, after a move that has a weight.
    #[inline(always)]
    pub fn plus(self, weight: i32) -> Self {
        Self { weight: self.weight.wrapping_add(weight.into()), ..self }
    }
}

/// A history and then another rope. Joining thus takes constant time, whatever the lengths.
#[derive(Clone, Copy)]
struct Rope {
    left: History,
    right: RopeId,
    /// Its first bits, which settle most comparisons.
    head: Bits,
}

/// A part of a history that is not empty. A greater piece is never a part of a lesser one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Piece {
    Bits(Bits),
    Rope(RopeId),
}

impl History {
    fn pieces(self) -> impl DoubleEndedIterator<Item = Piece> {
        let rope = (self.rope != NO_ROPE).then_some(Piece::Rope(self.rope));
        rope.into_iter().chain((self.tail != Bits::EMPTY).then_some(Piece::Bits(self.tail)))
    }
}

impl Rope {
    fn pieces(self) -> impl DoubleEndedIterator<Item = Piece> {
        self.left.pieces().chain(History { rope: self.right, tail: Bits::EMPTY }.pieces())
    }
}

#[derive(Default)]
pub(super) struct Histories {
    ropes: Vec<Rope>,
    /// Spare room for the pieces that are still to be visited.
    open: [Vec<Piece>; 2],
}

impl Histories {
    pub fn clear(&mut self) {
        self.ropes.clear();
    }

    #[inline(always)]
    pub fn bytes(&self) -> usize {
        size_of_val(self.ropes.as_slice())
    }

    fn rope(&self, id: RopeId) -> Rope {
        self.ropes[id.0 as usize - 1]
    }

    #[inline(always)]
    fn head_of_rope(&self, id: RopeId) -> Bits {
        if id == NO_ROPE { Bits::EMPTY } else { self.rope(id).head }
    }

    #[inline(always)]
    fn head(&self, history: History) -> Bits {
        self.head_of_rope(history.rope).filled_from(history.tail)
    }

    /// The reading that consists of one choice.
    #[inline(always)]
    pub fn choice(&mut self, choice: u16) -> Reading {
        let only = |tail| Reading { weight: 0, history: History { rope: NO_ROPE, tail } };
        let (last, earlier) = Bits::of_choice(choice);
        earlier.fold(only(last), |later, bits| self.join(only(bits), later))
    }

    #[inline(always)]
    pub fn join(&mut self, left: Reading, right: Reading) -> Reading {
        let history = match left.history.tail.joined(right.history.tail) {
            Some(tail) if right.history.rope == NO_ROPE => History { tail, ..left.history },
            _ => History { rope: self.tie(left.history, right.history.rope), ..right.history },
        };
        Reading { weight: left.weight.wrapping_add(right.weight), history }
    }

    #[cold]
    fn tie(&mut self, left: History, right: RopeId) -> RopeId {
        if left == History::default() {
            return right;
        }
        let head = self.head(left).filled_from(self.head_of_rope(right));
        // Right recursion puts a few bits in front at each level. They fill the first word of the
        // rope, as comparing would otherwise take a step for each level.
        let filled = (right != NO_ROPE).then(|| self.rope(right)).and_then(|next| {
            let tail = left.tail.joined(next.left.tail).filter(|_| next.left.rope == NO_ROPE)?;
            Some(Rope { left: History { tail, ..left }, head, ..next })
        });
        self.ropes.push(filled.unwrap_or(Rope { left, right, head }));
        RopeId(self.ropes.len() as u32)
    }

    /// The order of two readings, in which the lesser wins. Each comes in two parts, so that a loser
    /// need not be joined.
    #[inline(always)]
    pub fn compare(
        &mut self,
        ours: [Reading; 2],
        theirs: [Reading; 2],
        steps: &mut usize,
    ) -> Ordering {
        let weight = |[left, right]: [Reading; 2]| left.weight.wrapping_add(right.weight);
        weight(theirs).cmp(&weight(ours)).then_with(|| {
            let parts = |[left, right]: [Reading; 2]| [left.history, right.history];
            let (ours, theirs) = (parts(ours), parts(theirs));
            let head = |[left, right]: [History; 2]| self.head(left).filled_from(self.head(right));
            let order = head(ours).difference(head(theirs));
            order.unwrap_or_else(|| self.compare_pieces([ours, theirs], steps))
        })
    }

    #[inline(never)]
    fn compare_pieces(&mut self, sides: [[History; 2]; 2], steps: &mut usize) -> Ordering {
        for (open, parts) in self.open.iter_mut().zip(sides) {
            open.clear();
            open.extend(parts.into_iter().flat_map(History::pieces).rev());
        }
        while let (Some(ours), Some(theirs)) = (self.open[0].pop(), self.open[1].pop()) {
            *steps += 1;
            let heads = [ours, theirs].map(|piece| match piece {
                Piece::Bits(bits) => bits,
                Piece::Rope(id) => self.rope(id).head,
            });
            if let Some(order) = heads[0].difference(heads[1]) {
                return order;
            }
            let greater = usize::from(theirs > ours);
            match ours.max(theirs) {
                _ if ours == theirs => {}
                Piece::Rope(id) => {
                    let pieces = self.rope(id).pieces();
                    self.open[greater].extend(pieces.rev());
                    self.open[1 - greater].push(ours.min(theirs));
                }
                // The lesser bits are the start of the greater.
                Piece::Bits(bits) => {
                    self.open[greater].push(Piece::Bits(bits.without(heads[1 - greater].len())));
                }
            }
        }
        Ordering::Equal
    }

    /// Puts the reading's choices in front of those of the route.
    #[inline(always)]
    pub fn lay_out(&mut self, reading: Reading, route: &mut Route) {
        route.prepend(reading.history.tail);
        if reading.history.rope != NO_ROPE {
            self.lay_out_rope(reading.history.rope, route);
        }
    }

    fn lay_out_rope(&mut self, rope: RopeId, route: &mut Route) {
        self.open[0].clear();
        self.open[0].push(Piece::Rope(rope));
        while let Some(piece) = self.open[0].pop() {
            match piece {
                Piece::Bits(bits) => route.prepend(bits),
                Piece::Rope(id) => {
                    let pieces = self.rope(id).pieces();
                    self.open[0].extend(pieces);
                }
            }
        }
    }
}
