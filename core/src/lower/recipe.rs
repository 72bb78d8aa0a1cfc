//! How a plain production computes its value from the user's actions.

use crate::diagnostic::Site;
use std::ops::Range;

/// An index into [`Lowered::actions`](super::Lowered::actions).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ActionId(pub usize);

#[derive(Clone, Debug)]
pub struct Recipe {
    /// The actions to run, in order, whether or not their results are used.
    pub calls: Vec<Call>,
    pub result: Value,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub action: ActionId,
    pub arguments: Vec<Value>,
    /// The symbols that the action's arm matched, which an error of the action points at.
    pub symbols: Range<usize>,
}

/// An expression without side effects. Numbers are positions among the production's symbols.
#[derive(Clone, Debug)]
pub enum Value {
    Symbol(usize),
    /// One of the values that a tail rule hands up as a tuple.
    Field {
        symbol: usize,
        field: usize,
    },
    Span(Range<usize>),
    /// What the call at this position returned.
    Returned(usize),
    Tuple(Vec<Value>),
    Some(Box<Value>),
    None,
    EmptyList,
    /// A list of one item.
    ListOf(Box<Value>),
    /// The list that is the first symbol, with one more item. Only ever a recipe's whole result.
    Appended(Box<Value>),
    /// A value whose type is spelled unlike the one wanted. A mismatch is to be shown at `site`.
    Checked {
        value: Box<Value>,
        site: Site,
        from: TypeId,
        to: TypeId,
    },
}

/// An index into [`Lowered::types`](super::Lowered::types). Equal ids are equal types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub usize);

impl TypeId {
    pub const UNIT: Self = Self(0);
}

impl Value {
    /// One value as itself, and any other number of them as a tuple.
    pub(super) fn gather(mut values: Vec<Self>) -> Self {
        if values.len() == 1 { values.remove(0) } else { Self::Tuple(values) }
    }

    /// Calls `visit` on this value and all that it is made of.
    pub fn walk(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        match self {
            Self::Tuple(values) => values.iter().for_each(|value| value.walk(visit)),
            Self::Some(value)
            | Self::ListOf(value)
            | Self::Appended(value)
            | Self::Checked { value, .. } => value.walk(visit),
            _ => {}
        }
    }

    /// Makes room for `symbols` symbols and `calls` calls in front.
    pub(super) fn move_right(&mut self, symbols: usize, calls: usize) {
        match self {
            Self::Symbol(symbol) | Self::Field { symbol, .. } => *symbol += symbols,
            Self::Span(range) => *range = range.start + symbols..range.end + symbols,
            Self::Returned(call) => *call += calls,
            Self::Tuple(values) => {
                values.iter_mut().for_each(|value| value.move_right(symbols, calls))
            }
            Self::Some(value)
            | Self::ListOf(value)
            | Self::Appended(value)
            | Self::Checked { value, .. } => value.move_right(symbols, calls),
            Self::None | Self::EmptyList => {}
        }
    }
}
