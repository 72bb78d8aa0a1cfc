//! Removal of useless rules, empty productions and unit productions.

use super::TooLarge;
use super::draft::{Bodies, Draft, leading_rule, reach, rules_in};
use crate::grammar::{RuleId, Symbol};

impl Draft<'_> {
    pub fn remove_useless(&mut self) {
        let productive = self.deriving(|_| true);
        for rule in self.rules() {
            self.retain(rule, |body| rules_in(body).all(|used| productive[used.index()]));
        }
        let reachable = reach(self.starts.iter().copied(), |rule| {
            self.bodies(rule).iter().flat_map(|body| rules_in(body))
        });
        for rule in self.rules().filter(|rule| !reachable.contains(rule)) {
            self.drop_rule(rule);
        }
    }

    pub fn nullable(&self) -> Vec<bool> {
        self.deriving(|body| rules_in(body).count() == body.len())
    }

    /// For each rule, whether it derives a sentence by `allowed` productions alone.
    fn deriving(&self, allowed: impl Fn(&[Symbol]) -> bool) -> Vec<bool> {
        let mut users = vec![Vec::new(); self.rules().len()];
        // For each production: its rule, and how many of its symbols are still in doubt.
        let mut pending: Vec<(RuleId, usize)> = Vec::new();
        for rule in self.rules() {
            for body in self.bodies(rule).iter().filter(|body| allowed(body)) {
                rules_in(body).for_each(|used| users[used.index()].push(pending.len()));
                pending.push((rule, rules_in(body).count()));
            }
        }
        let mut derives = vec![false; users.len()];
        let mut ready: Vec<RuleId> =
            pending.iter().filter(|(_, doubts)| *doubts == 0).map(|(rule, _)| *rule).collect();
        while let Some(rule) = ready.pop() {
            if std::mem::replace(&mut derives[rule.index()], true) {
                continue;
            }
            for &production in &users[rule.index()] {
                let (user, doubts) = &mut pending[production];
                *doubts -= 1;
                if *doubts == 0 {
                    ready.push(*user);
                }
            }
        }
        derives
    }

    pub fn remove_empty(&mut self) -> Result<(), TooLarge> {
        let nullable = self.nullable();
        for rule in self.rules() {
            for body in self.take(rule) {
                for variant in self.omissions(rule, &body, &nullable)? {
                    if !variant.is_empty() && variant != [Symbol::Rule(rule)] {
                        self.add(rule, variant)?;
                    }
                }
            }
        }
        // A rule that derived only the empty sentence now derives nothing.
        let productive = self.deriving(|_| true);
        let is_gone = |rule: RuleId| nullable[rule.index()] && !productive[rule.index()];
        for rule in self.rules() {
            self.retain(rule, |body| !rules_in(body).any(is_gone));
            if is_gone(rule) && !self.starts.contains(&rule) {
                self.drop_rule(rule);
            }
        }
        for index in 0..self.starts.len() {
            if nullable[self.starts[index].index()] {
                self.isolate_start(index)?;
                self.add(self.starts[index], Vec::new())?;
            }
        }
        Ok(())
    }

    /// Every way to leave nullable symbols out of `body`.
    fn omissions(
        &mut self,
        rule: RuleId,
        body: &[Symbol],
        nullable: &[bool],
    ) -> Result<Bodies, TooLarge> {
        let is_nullable =
            |symbol: &Symbol| matches!(symbol, Symbol::Rule(r) if nullable[r.index()]);
        let mut variants = Bodies::from([Vec::new()]);
        for run in body.split_inclusive(is_nullable) {
            let shortest = run.len() - usize::from(run.last().is_some_and(is_nullable));
            for prefix in std::mem::take(&mut variants) {
                self.charge(rule, prefix.len())?;
                variants.insert([&prefix, run].concat());
                variants.insert([&prefix, &run[..shortest]].concat());
            }
        }
        Ok(variants)
    }

    /// Makes sure that a start rule is on no right side.
    fn isolate_start(&mut self, index: usize) -> Result<(), TooLarge> {
        let start = self.starts[index];
        let uses_start = |rule| self.bodies(rule).iter().any(|body| body.contains(&start.into()));
        if self.rules().any(uses_start) {
            self.starts[index] = self.add_rule(Some(start), &format!("{}0", self.name(start)));
            self.add(self.starts[index], vec![start.into()])?;
        }
        Ok(())
    }

    pub fn remove_units(&mut self) -> Result<(), TooLarge> {
        let unit = |body: &Vec<Symbol>| leading_rule(body).filter(|_| body.len() == 1);
        let old: Vec<Bodies> = self.rules().map(|rule| self.take(rule)).collect();
        for rule in self.rules() {
            for source in reach([rule], |from| old[from.index()].iter().filter_map(unit)) {
                self.charge(rule, 1)?;
                for body in old[source.index()].iter().filter(|body| unit(body).is_none()) {
                    self.add(rule, body.clone())?;
                }
            }
        }
        Ok(())
    }
}
