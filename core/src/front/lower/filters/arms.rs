//! Carries the written arms over to the copies of rules.
//!
//! Which copies there are depends on the algorithm, and what is read off the written arms must not. So
//! each copy gets all the arms of its original, and each use of a rule stands for any of its copies.

use crate::grammar::written::{Part, WrittenArm, WrittenArms};
use crate::grammar::{Grammar, RuleId, Symbol};
use std::collections::BTreeMap;

struct Carrier<'a> {
    old: &'a WrittenArms,
    new: WrittenArms,
    /// By old rule, the choice among it and its copies.
    uses: Vec<Part>,
    /// The old rule whose arms are being carried over, and the rule that gets them.
    own: (RuleId, RuleId),
    /// What the old choices have become for that rule.
    choices: BTreeMap<usize, Part>,
}

/// `originals` has the original of each copy. The copies are the last rules of `grammar`.
pub(super) fn for_copies(
    old: &WrittenArms,
    grammar: &Grammar,
    originals: &[RuleId],
) -> WrittenArms {
    let count = grammar.rules().len() - originals.len();
    let mut versions = vec![Vec::new(); count];
    for rule in grammar.rules().filter(|&rule| !grammar.alternatives(rule).is_empty()) {
        let original = rule.index().checked_sub(count).map_or(rule, |copy| originals[copy]);
        versions[original.index()].push(rule);
    }
    let mut new = WrittenArms::default();
    let choice = |rules: &Vec<RuleId>| match rules[..] {
        [only] => Part::Symbol(only.into()),
        _ => {
            new.choices.push(rules.iter().map(|&it| vec![Part::Symbol(it.into())]).collect());
            Part::Choice(new.choices.len() - 1)
        }
    };
    let (uses, own) = (versions.iter().map(choice).collect(), (RuleId::new(0), RuleId::new(0)));
    let mut carrier = Carrier { old, new, uses, own, choices: BTreeMap::new() };
    for arm in &old.arms {
        for &rule in &versions[arm.rule.index()] {
            if std::mem::replace(&mut carrier.own, (arm.rule, rule)) != (arm.rule, rule) {
                carrier.choices.clear();
            }
            let parts = carrier.parts(&arm.parts);
            carrier.new.arms.push(WrittenArm { rule, parts });
        }
    }
    carrier.new
}

impl Carrier<'_> {
    fn parts(&mut self, parts: &[Part]) -> Vec<Part> {
        parts.iter().map(|&part| self.part(part)).collect()
    }

    fn part(&mut self, part: Part) -> Part {
        match part {
            Part::Symbol(Symbol::Token(_)) => part,
            // A left recursion must still look like one.
            Part::Symbol(Symbol::Rule(rule)) if rule == self.own.0 => {
                Part::Symbol(self.own.1.into())
            }
            Part::Symbol(Symbol::Rule(rule)) => self.uses[rule.index()],
            Part::Choice(index) => self.choices.get(&index).copied().unwrap_or_else(|| {
                let alternatives =
                    self.old.choices[index].iter().map(|it| self.parts(it)).collect();
                self.new.choices.push(alternatives);
                let choice = Part::Choice(self.new.choices.len() - 1);
                self.choices.insert(index, choice);
                choice
            }),
        }
    }
}
