//! Records each arm as it was written, for the analyses that must not depend on the algorithm.

use super::Lowering;

use crate::front::spec::{Arm, List, Term, TermKind};
use crate::grammar::RuleId;
use crate::grammar::written::{Part, WrittenArm};

impl Lowering<'_> {
    /// The arm must have been expanded without errors, so that its lists have their rules.
    pub(super) fn record_arm(&mut self, rule: RuleId, arm: &Arm) {
        let parts = self.parts_of_arm(arm);
        self.written.arms.extend(parts.map(|parts| WrittenArm { rule, parts }));
    }

    /// `None` if the current flags rule the arm out.
    fn parts_of_arm(&mut self, arm: &Arm) -> Option<Vec<Part>> {
        let is_there = arm.when.as_ref().is_none_or(|when| when.holds(self.flags));
        is_there.then(|| self.parts(arm.parts.iter().map(|part| &part.term)))
    }

    /// Records the arms for the first item of a list and for each later one.
    pub(super) fn record_list(&mut self, rule: RuleId, list: &List) {
        let first = self.parts([&list.item]);
        let mut later = vec![Part::Symbol(rule.into())];
        later.extend(self.parts(&list.separator));
        later.extend(&first);
        self.written.arms.extend([first, later].map(|parts| WrittenArm { rule, parts }));
    }

    fn parts<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Vec<Part> {
        let mut parts = Vec::new();
        for term in terms.into_iter().filter(|term| !term.is_restriction()) {
            parts.push(self.part(term));
        }
        parts
    }

    fn part(&mut self, term: &Term) -> Part {
        let outer_flags = self.flags;
        self.flags = term.flags.apply(outer_flags);
        let part = match &term.kind {
            TermKind::Token(token) | TermKind::Literal(token) => Part::Symbol((*token).into()),
            TermKind::Rule(rule) if self.spec.rules[rule.index()].inline => self.inline_part(*rule),
            TermKind::Rule(rule) => match self.flags_for(*rule) {
                0 => Part::Symbol((*rule).into()),
                flags => self.rule_part(self.instances.get(&(*rule, flags)).copied()),
            },
            TermKind::Optional(inner) => {
                let inner = self.part(inner);
                self.optional_part(vec![inner])
            }
            TermKind::List(list) => self.list_part(list),
            TermKind::Group(alternatives) => {
                let alternatives = alternatives.iter().map(|terms| self.parts(terms)).collect();
                self.choice_part(alternatives)
            }
            TermKind::Not(_) => self.choice_part(vec![Vec::new()]),
            TermKind::Invalid => self.rule_part(None),
        };
        self.flags = outer_flags;
        part
    }

    /// A rule that was never made lies in a way that flags have ruled out, so it has no way itself.
    fn rule_part(&mut self, rule: Option<RuleId>) -> Part {
        rule.map_or_else(|| self.choice_part(Vec::new()), |rule| Part::Symbol(rule.into()))
    }

    fn inline_part(&mut self, rule: RuleId) -> Part {
        let key = (rule, self.flags_for(rule));
        if let Some(&part) = self.inline_parts.get(&key) {
            return part;
        }
        let arms = self.spec.rules[rule.index()].arms.iter();
        let arms = arms.filter_map(|arm| self.parts_of_arm(arm)).collect();
        let part = self.choice_part(arms);
        self.inline_parts.insert(key, part);
        part
    }

    fn list_part(&mut self, list: &List) -> Part {
        let key = self.list_key(
            &List { may_be_empty: false, allows_trailing: false, ..list.clone() },
            self.flags,
        );
        let mut parts = vec![self.rule_part(self.lists.get(&key).copied())];
        if let (Some(separator), true) = (&list.separator, list.allows_trailing) {
            let separator = self.part(separator);
            parts.push(self.optional_part(vec![separator]));
        }
        if list.may_be_empty { self.optional_part(parts) } else { self.choice_part(vec![parts]) }
    }

    /// The ways have the order of [`Self::either`], except that `glr` alone does not reverse it.
    fn optional_part(&mut self, present: Vec<Part>) -> Part {
        let mut alternatives = vec![Vec::new(), present];
        if self.has_fork_attributes {
            alternatives.reverse();
        }
        self.choice_part(alternatives)
    }

    fn choice_part(&mut self, alternatives: Vec<Vec<Part>>) -> Part {
        if let [only] = &alternatives[..]
            && let [part] = only[..]
        {
            return part;
        }
        self.written.choices.push(alternatives);
        Part::Choice(self.written.choices.len() - 1)
    }
}
