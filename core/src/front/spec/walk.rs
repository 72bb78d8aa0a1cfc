//! Ways through the terms of a `Spec`, and what its rules can derive whatever their flags are.

use super::{Spec, Term, TermKind};

impl Term {
    /// The terms directly within it, in the order in which they are written.
    pub fn children(&self) -> impl Iterator<Item = &Self> {
        let (first, second, sequences): (_, _, &[Vec<Self>]) = match &self.kind {
            TermKind::Optional(inner) | TermKind::Not(inner) => (Some(&**inner), None, &[]),
            TermKind::List(list) => (Some(&list.item), list.separator.as_ref(), &[]),
            TermKind::Group(alternatives) => (None, None, alternatives),
            _ => (None, None, &[]),
        };
        first.into_iter().chain(second).chain(sequences.iter().flatten())
    }

    /// Calls `visit` on this term and on all within it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        self.children().for_each(|child| child.walk(visit));
    }

    /// Goes through the terms in the order of [`Term::walk`].
    pub fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        match &mut self.kind {
            TermKind::Optional(inner) | TermKind::Not(inner) => inner.walk_mut(visit),
            TermKind::List(list) => [&mut list.item]
                .into_iter()
                .chain(&mut list.separator)
                .for_each(|it| it.walk_mut(visit)),
            TermKind::Group(alternatives) => {
                alternatives.iter_mut().flatten().for_each(|it| it.walk_mut(visit))
            }
            _ => {}
        }
    }

    /// Whether it derives a text of the wanted sort. `rules` has the answer for each rule.
    pub fn derives(&self, wanted: Derived, rules: &[bool]) -> bool {
        match &self.kind {
            TermKind::Token(_) | TermKind::Literal(_) | TermKind::Invalid => {
                wanted == Derived::AnyText
            }
            TermKind::Rule(rule) => rules[rule.index()],
            TermKind::Optional(_) | TermKind::Not(_) => true,
            TermKind::List(list) => list.may_be_empty || list.item.derives(wanted, rules),
            TermKind::Group(alternatives) => {
                alternatives.iter().any(|terms| terms.iter().all(|it| it.derives(wanted, rules)))
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Derived {
    EmptyText,
    AnyText,
}

impl Spec {
    /// Calls `visit` on each term of each arm.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        let arms = self.rules.iter().flat_map(|rule| &rule.arms);
        arms.flat_map(|arm| &arm.parts).for_each(|part| part.term.walk(visit));
    }

    /// By rule, whether it derives a text of the wanted sort. Flags and restrictions are ignored.
    pub fn rules_that_derive(&self, wanted: Derived) -> Vec<bool> {
        let (mut found, mut has_grown) = (vec![false; self.rules.len()], true);
        while std::mem::take(&mut has_grown) {
            // Rules mostly use those that are written after them.
            for (index, rule) in self.rules.iter().enumerate().rev() {
                if !found[index]
                    && rule
                        .arms
                        .iter()
                        .any(|arm| arm.parts.iter().all(|part| part.term.derives(wanted, &found)))
                {
                    (found[index], has_grown) = (true, true);
                }
            }
        }
        found
    }
}
