//! Left factoring.

use super::TooLarge;
use super::draft::Draft;
use crate::grammar::{RuleId, Symbol};
use indexmap::IndexMap;
use std::collections::VecDeque;

impl Draft<'_> {
    pub fn left_factor(&mut self) -> Result<(), TooLarge> {
        let mut pending: VecDeque<RuleId> = self.rules().collect();
        while let Some(rule) = pending.pop_front() {
            let mut groups: IndexMap<Option<Symbol>, Vec<Vec<Symbol>>> = IndexMap::new();
            for body in self.take(rule) {
                groups.entry(body.first().copied()).or_default().push(body);
            }
            for group in groups.into_values() {
                let mut prefix = common_prefix(&group).to_vec();
                if group.len() > 1 {
                    let tail = self.add_primed(rule);
                    for body in &group {
                        self.add(tail, body[prefix.len()..].to_vec())?;
                    }
                    prefix.push(tail.into());
                    pending.push_back(tail);
                }
                self.add(rule, prefix)?;
            }
        }
        Ok(())
    }
}

fn common_prefix(bodies: &[Vec<Symbol>]) -> &[Symbol] {
    bodies.iter().fold(&bodies[0], |prefix, body| {
        &prefix[..prefix.iter().zip(body).take_while(|(a, b)| a == b).count()]
    })
}
