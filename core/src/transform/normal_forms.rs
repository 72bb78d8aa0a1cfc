//! Chomsky and Greibach normal forms. Both constructions are polynomial in size.

use super::TooLarge;
use super::draft::{Bodies, Draft, leading_rule, reach};
use crate::grammar::{RuleId, Symbol, TokenId};
use indexmap::{IndexMap, IndexSet};

impl Draft<'_> {
    pub fn chomsky(&mut self) -> Result<(), TooLarge> {
        self.remove_useless();
        // Long productions are split first, as removing empty rules from them is exponential.
        self.wrap_tokens(|body| if body.len() > 1 { 0 } else { 1 })?;
        self.split_into_pairs()?;
        self.make_proper()
    }

    pub fn greibach(&mut self) -> Result<(), TooLarge> {
        self.remove_useless();
        self.make_proper()?;
        let old: Vec<Bodies> = self.rules().map(|rule| self.take(rule)).collect();
        let mut remainders = Vec::new();
        for rule in self.rules() {
            remainders.extend(self.climb_from_left_corners(rule, &old)?);
        }
        // The old rules now begin with tokens, and the remainders with tokens or old rules.
        self.remove_useless();
        for remainder in remainders {
            self.expand_leading_rules(remainder)?;
        }
        self.remove_useless();
        self.wrap_tokens(|_| 1)
    }

    fn make_proper(&mut self) -> Result<(), TooLarge> {
        self.remove_empty()?;
        self.remove_units()?;
        self.remove_useless();
        Ok(())
    }

    /// Replaces tokens by rules that derive just them, but for the first `kept` of each body.
    fn wrap_tokens(&mut self, kept: fn(&[Symbol]) -> usize) -> Result<(), TooLarge> {
        let mut wrappers: IndexMap<TokenId, RuleId> = IndexMap::new();
        for rule in self.rules() {
            for mut body in self.take(rule) {
                let kept = kept(&body);
                for symbol in body.iter_mut().skip(kept) {
                    if let Symbol::Token(token) = *symbol {
                        let name = self.original.name(token).trim_matches(['"', '\'']);
                        let wrapper = wrappers
                            .entry(token)
                            .or_insert_with(|| self.add_rule(None, &format!("T_{name}")));
                        *symbol = (*wrapper).into();
                    }
                }
                self.add(rule, body)?;
            }
        }
        wrappers.into_iter().try_for_each(|(token, rule)| self.add(rule, vec![token.into()]))
    }

    /// Folds each long body from the right. Equal ends share their rule.
    fn split_into_pairs(&mut self) -> Result<(), TooLarge> {
        let mut pairs: IndexMap<Vec<Symbol>, RuleId> = IndexMap::new();
        for rule in self.rules() {
            let first_pair = pairs.len();
            for mut body in self.take(rule) {
                while body.len() > 2 {
                    let pair = body.split_off(body.len() - 2);
                    let number = pairs.len() - first_pair + 1;
                    let end = pairs.entry(pair).or_insert_with(|| {
                        self.add_rule(Some(rule), &format!("{}_{number}", self.name(rule)))
                    });
                    body.push((*end).into());
                }
                self.add(rule, body)?;
            }
        }
        pairs.into_iter().try_for_each(|(pair, rule)| self.add(rule, pair))
    }

    /// The left-corner transform of Rosenkrantz and Lewis. For each left corner `B` of `goal` it
    /// makes a remainder `goal_B`, which derives what is left of a `goal` after a leading `B`.
    fn climb_from_left_corners(
        &mut self,
        goal: RuleId,
        old: &[Bodies],
    ) -> Result<Vec<RuleId>, TooLarge> {
        let leading = |rule: RuleId| old[rule.index()].iter().filter_map(|body| leading_rule(body));
        let corners: IndexSet<RuleId> = reach(leading(goal), leading);
        let mut remainders: IndexMap<RuleId, RuleId> = IndexMap::new();
        for &corner in &corners {
            let stem = format!("{}_{}", self.name(goal), self.name(corner));
            let remainder = if corner == goal {
                self.add_primed(goal)
            } else {
                self.add_rule(Some(goal), &stem)
            };
            remainders.insert(corner, remainder);
        }
        for parent in std::iter::once(goal).chain(corners.into_iter().filter(|&rule| rule != goal))
        {
            for body in &old[parent.index()] {
                let (owner, rest) = match leading_rule(body) {
                    Some(corner) => (remainders[&corner], &body[1..]),
                    None => (goal, &body[..]),
                };
                if parent == goal {
                    self.add(owner, rest.to_vec())?;
                }
                if let Some(&above) = remainders.get(&parent) {
                    self.add(owner, [rest, &[above.into()]].concat())?;
                }
            }
        }
        Ok(remainders.into_values().collect())
    }

    fn expand_leading_rules(&mut self, rule: RuleId) -> Result<(), TooLarge> {
        for body in self.take(rule) {
            let Some(leading) = leading_rule(&body) else {
                self.add(rule, body)?;
                continue;
            };
            for index in 0..self.bodies(leading).len() {
                self.add(rule, [&self.bodies(leading)[index], &body[1..]].concat())?;
            }
        }
        Ok(())
    }
}
