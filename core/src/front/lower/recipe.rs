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

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub action: ActionId,
    pub arguments: Vec<Value>,
    /// That of the action's arm, which an error of the action points at.
    pub span: Value,
}

/// An expression without side effects. Numbers are positions among the production's symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Symbol(usize),
    /// The text of a token, whatever its value is.
    Text(usize),
    /// One of the values that a tail rule, or a list with variables, hands up as a tuple.
    Field {
        symbol: usize,
        field: usize,
    },
    Span(Range<usize>),
    /// From the start of one span to the end of another.
    Joined(Box<[Value; 2]>),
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
    /// A list with one more item, and that item.
    Pushed(Box<[Value; 2]>),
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
            Self::Joined(both) | Self::Pushed(both) => {
                both.iter().for_each(|value| value.walk(visit))
            }
            Self::Some(value)
            | Self::ListOf(value)
            | Self::Appended(value)
            | Self::Checked { value, .. } => value.walk(visit),
            _ => {}
        }
    }

    /// Calls `change` on each part of this value that is not made of others.
    pub(super) fn change_leaves(&mut self, change: &mut dyn FnMut(&mut Self)) {
        match self {
            Self::Tuple(values) => values.iter_mut().for_each(|value| value.change_leaves(change)),
            Self::Joined(both) | Self::Pushed(both) => {
                both.iter_mut().for_each(|value| value.change_leaves(change))
            }
            Self::Some(value)
            | Self::ListOf(value)
            | Self::Appended(value)
            | Self::Checked { value, .. } => value.change_leaves(change),
            _ => change(self),
        }
    }
}
