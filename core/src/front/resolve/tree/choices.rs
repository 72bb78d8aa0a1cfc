//! Which rules are choices, and which kinds of node each can give.

use super::ArmKinds;
use crate::diagnostic::Diagnostic;
use crate::front::spec::{Arm, Rule, Spec, TermKind};
use crate::front::syntax::Report;
use indexmap::IndexSet;

pub struct Choices<'a> {
    rules: &'a [Rule],
    /// By rule: the first arm that keeps it from being a choice.
    obstacles: Vec<Option<usize>>,
}

/// The rule that is all of an arm without `#[node]`.
fn only_rule(arm: &Arm) -> Option<usize> {
    match arm.only_term()?.kind {
        TermKind::Rule(rule) if arm.node.is_none() => Some(rule.index()),
        _ => None,
    }
}

impl<'a> Choices<'a> {
    pub fn new(spec: &'a Spec) -> Self {
        let mut choices = Self { rules: &spec.rules, obstacles: vec![None; spec.rules.len()] };
        // An arm that is just an inline rule or a template is an obstacle once that rule has one.
        let (mut users, mut pending) = (vec![Vec::new(); spec.rules.len()], Vec::new());
        for (index, rule) in spec.rules.iter().enumerate() {
            for (at, arm) in rule.arms.iter().enumerate().rev().filter(|it| it.1.node.is_none()) {
                let is_broken =
                    arm.parts.iter().any(|it| matches!(it.term.kind, TermKind::Invalid));
                match only_rule(arm) {
                    Some(used) if choices.is_hidden(used) => users[used].push((index, at)),
                    None if !is_broken => pending.push((index, at)),
                    _ => {}
                }
            }
        }
        while let Some((rule, arm)) = pending.pop() {
            choices.obstacles[rule].get_or_insert(arm);
            pending.append(&mut users[rule]);
        }
        choices
    }

    /// Whether it is inline or a template.
    pub fn is_hidden(&self, rule: usize) -> bool {
        self.rules[rule].inline || self.rules[rule].declared.is_none()
    }

    pub fn is_choice(&self, rule: usize) -> bool {
        self.obstacles[rule].is_none()
    }

    pub fn makes_node(&self, rule: usize) -> bool {
        !self.is_hidden(rule) && !self.is_choice(rule)
    }

    /// For a rule that makes a node of its own.
    pub fn refuse_marks(&self, index: usize, report: &mut Report) {
        let rule = &self.rules[index];
        let mark = rule.arms.iter().find_map(|arm| arm.node.as_ref());
        let (Some((_, site)), Some(obstacle)) = (mark, self.obstacles[index]) else { return };
        let message = format!("`{}` makes a node of its own, so its arms cannot", rule.name);
        report.add(
            Diagnostic::error(*site, message)
                .label(rule.arms[obstacle].site, "this arm has no `#[node]`, and is no single node")
                .help("give that arm a `#[node(Kind)]` too, or move it to a rule of its own"),
        );
    }

    /// Those that a choice, or a rule with a node of its own, can give.
    pub fn kinds(&self, rule: usize, arm_kinds: &ArmKinds) -> Vec<usize> {
        let (mut rules, mut kinds, mut next) = (IndexSet::from([rule]), Vec::new(), 0);
        while let Some(&rule) = rules.get_index(next) {
            for (arm, &kind) in self.rules[rule].arms.iter().zip(&arm_kinds[rule]) {
                kinds.extend(kind);
                rules.extend(only_rule(arm).filter(|_| kind.is_none()));
            }
            next += 1;
        }
        kinds.sort_unstable();
        kinds.dedup();
        kinds
    }
}
