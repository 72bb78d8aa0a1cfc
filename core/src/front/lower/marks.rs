//! What each production does to a syntax tree. Marks ride along as arms are written out, and have
//! no say in how that is done, so a grammar has the same parser with a tree as without.

use super::variant::Variant;
use super::{Lowering, TailEnd};
use crate::diagnostic::origins::RuleKind;
use crate::front::spec::tree::ArmNode;
use crate::front::spec::{List, TermKind};
use crate::grammar::{Grammar, RuleId, Symbol};
use sentential_format::shape::{self, Mark, NO_FIELD, SEPARATOR, SMALL_FIELDS};

pub type Plan = shape::Plan<Vec<u16>, Vec<Mark>>;

/// Plans for running a parser without compiling it. They are never freed.
pub fn leak_plans(plans: &[Plan]) -> &'static [shape::Plan] {
    let leak = |plan: &Plan| match plan.clone() {
        Plan::Join => shape::Plan::Join,
        Plan::Rename(kind) => shape::Plan::Rename(kind),
        Plan::Small(kind, fields) => shape::Plan::Small(kind, fields),
        Plan::Node(kind, fields) => shape::Plan::Node(kind, &*fields.leak()),
        Plan::Marked(marks) => shape::Plan::Marked(&*marks.leak()),
        Plan::Tail(marks) => shape::Plan::Tail(&*marks.leak()),
    };
    Vec::from_iter(plans.iter().map(leak)).leak()
}

impl Variant {
    /// Puts all of it between an `Open` and `closer`.
    pub fn mark(&mut self, closer: Mark) {
        let is_empty = self.symbols.is_empty() && self.marks.is_empty();
        if !matches!(closer, Mark::Field(field) if field == NO_FIELD || is_empty) {
            self.marks.insert(0, (0, Mark::Open));
            self.marks.push((self.symbols.len(), closer));
        }
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn node_of(&self, rule: RuleId, arm: usize) -> Option<&'a ArmNode> {
        self.spec.tree.as_ref()?.arms[rule.index()][arm].as_ref()
    }

    /// Views leave out a list's separators. A token between nodes needs no mark for that.
    pub(super) fn separator_field(&self, list: &List) -> u16 {
        let Some(tree) = &self.spec.tree else { return NO_FIELD };
        let is_node = |rule: RuleId| {
            let declared = &self.spec.rules[rule.index()];
            declared.declared.is_some() && !declared.inline
                || tree.arms[rule.index()].iter().all(Option::is_some)
        };
        match (&list.item.kind, list.separator.as_ref().map(|it| &it.kind)) {
            (&TermKind::Rule(item), Some(TermKind::Literal(_))) if is_node(item) => NO_FIELD,
            _ => SEPARATOR,
        }
    }

    pub(super) fn plan(&self, rule: RuleId, Variant { symbols, marks, .. }: &Variant) -> Plan {
        if let Some(name) = self.spec.rules.get(rule.index()).and_then(|rule| rule.any_of) {
            return if symbols[..] == [name.into()] {
                Plan::Join
            } else {
                Plan::Rename(name.index() as u16)
            };
        }
        let is_tail = |rule: RuleId| {
            self.tail_end == TailEnd::Arm
                && self.out.origins.rules[rule.index()].kind == RuleKind::Tail
        };
        let has_tail = matches!(symbols.last(), Some(&Symbol::Rule(last)) if is_tail(last));
        let (mut all, mut passed) = (Vec::new(), 0);
        for &(position, mark) in marks {
            all.extend((passed..position).map(|_| Mark::Symbol).chain([mark]));
            passed = position;
        }
        all.extend((passed..symbols.len() - usize::from(has_tail)).map(|_| Mark::Symbol));
        match (is_tail(rule), has_tail) {
            (true, _) => Plan::Tail(all),
            (_, true) => Plan::Marked(all),
            _ if marks.is_empty() => Plan::Join,
            _ => one_node(&all).unwrap_or(Plan::Marked(all)),
        }
    }
}

fn one_node(marks: &[Mark]) -> Option<Plan> {
    let [Mark::Open, inner @ .., Mark::Node(kind)] = marks else { return None };
    let (mut fields, mut opened) = (Vec::new(), Vec::new());
    for &mark in inner {
        match mark {
            Mark::Symbol => fields.push(NO_FIELD),
            Mark::Open => opened.push(fields.len()),
            Mark::Field(field) => fields[opened.pop()?..].iter_mut().for_each(|it| *it |= field),
            Mark::Node(_) => return None,
        }
    }
    Some(Plan::Node(*kind, fields))
}

/// Makes each plan of a node a small one, if its fields allow that.
pub(super) fn shrink_plans(grammar: &Grammar, plans: &mut [Plan]) {
    let single_rules = single_rules(grammar, plans);
    for (id, plan) in grammar.productions().zip(plans) {
        let Plan::Node(kind, fields) = plan else { continue };
        let symbols = &grammar.production(id).symbols;
        let bound = Vec::from_iter((0..).zip(fields.iter().copied()).filter(|it| it.1 != NO_FIELD));
        let is_one_element =
            |&(at, _): &(u16, u16)| is_single(symbols[usize::from(at)], &single_rules);
        if bound.len() <= SMALL_FIELDS && bound.iter().all(is_one_element) {
            let field = |index: usize| bound.get(index).copied().unwrap_or((0, NO_FIELD));
            *plan = Plan::Small(*kind, std::array::from_fn(field));
        }
    }
}

fn is_single(symbol: Symbol, single_rules: &[bool]) -> bool {
    match symbol {
        Symbol::Token(_) => true,
        Symbol::Rule(rule) => single_rules[rule.index()],
    }
}

/// By rule, whether it is always one element of the tree.
fn single_rules(grammar: &Grammar, plans: &[Plan]) -> Vec<bool> {
    let mut rules = vec![true; grammar.rules().len()];
    loop {
        let mut changed = false;
        for (id, plan) in grammar.productions().zip(plans) {
            let production = grammar.production(id);
            let fits = match (plan, &production.symbols[..]) {
                (Plan::Node(..) | Plan::Rename(_), _) => true,
                (Plan::Join, &[only]) => is_single(only, &rules),
                _ => false,
            };
            changed |= !fits && std::mem::replace(&mut rules[production.rule.index()], false);
        }
        if !changed {
            return rules;
        }
    }
}
