//! Paull's algorithm, applied only among rules that are left corners of each other, so that the
//! rest of the grammar stays as it was written.

use super::TooLarge;
use super::draft::{Draft, leading_rule};
use crate::analysis::graph;
use crate::grammar::{RuleId, Symbol};

impl Draft<'_> {
    pub fn remove_left_recursion(&mut self) -> Result<(), TooLarge> {
        // Paull's algorithm is sure to work only without empty productions and cycles. It usually
        // works with them too, and its result is then much closer to the original.
        for prepare in [Self::remove_empty, Self::remove_units] {
            let mut attempt = self.clone();
            attempt.paull()?;
            if attempt.left_recursive_groups().is_empty() {
                *self = attempt;
                return Ok(());
            }
            prepare(self)?;
        }
        self.paull()
    }

    fn paull(&mut self) -> Result<(), TooLarge> {
        for group in self.left_recursive_groups() {
            for (index, &rule) in group.iter().enumerate() {
                for &earlier in &group[..index] {
                    self.substitute_leading(rule, earlier)?;
                }
                self.remove_direct(rule)?;
            }
        }
        Ok(())
    }

    /// Expands `leading` where it begins a production of `rule`.
    fn substitute_leading(&mut self, rule: RuleId, leading: RuleId) -> Result<(), TooLarge> {
        self.charge(rule, 1)?;
        if !self.bodies(rule).iter().any(|body| leading_rule(body) == Some(leading)) {
            return Ok(());
        }
        let expansions = self.bodies(leading).clone();
        for body in self.take(rule) {
            if leading_rule(&body) != Some(leading) {
                self.add(rule, body)?;
                continue;
            }
            for expansion in &expansions {
                self.add(rule, [expansion, &body[1..]].concat())?;
            }
        }
        Ok(())
    }

    /// Turns `A → A α | β` into `A → β A'` and `A' → α A' | ε`.
    fn remove_direct(&mut self, rule: RuleId) -> Result<(), TooLarge> {
        self.retain(rule, |body| *body != [Symbol::Rule(rule)]);
        if !self.bodies(rule).iter().any(|body| leading_rule(body) == Some(rule)) {
            return Ok(());
        }
        let tail = self.add_primed(rule);
        for mut body in self.take(rule) {
            let is_recursive = leading_rule(&body) == Some(rule);
            body.push(tail.into());
            if is_recursive {
                self.add(tail, body.split_off(1))?;
            } else {
                self.add(rule, body)?;
            }
        }
        self.add(tail, Vec::new())
    }

    /// The cyclic components of the graph of left corners.
    fn left_recursive_groups(&self) -> Vec<Vec<RuleId>> {
        let corners = self.left_corners();
        let mut groups = Vec::new();
        graph::components(&corners, |members| {
            if members.len() > 1 || corners[members[0]].contains(&members[0]) {
                let mut group: Vec<RuleId> = members.iter().copied().map(RuleId::new).collect();
                group.sort();
                groups.push(group);
            }
        });
        groups
    }

    /// For each rule, the rules that can stand first in one of its productions.
    fn left_corners(&self) -> Vec<Vec<usize>> {
        let nullable = self.nullable();
        let mut corners = vec![Vec::new(); nullable.len()];
        for rule in self.rules() {
            for body in self.bodies(rule) {
                for symbol in body {
                    let Symbol::Rule(corner) = *symbol else { break };
                    corners[rule.index()].push(corner.index());
                    if !nullable[corner.index()] {
                        break;
                    }
                }
            }
        }
        corners
    }
}
