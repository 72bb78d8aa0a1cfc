//! Builds a rule once for each combination of flags that reaches it and that matters to it.
//!
//! The rule's own id stands for the combination in which no flag is set. All combinations share their
//! type, their actions and their nodes, since they are written out from the same arms.

use super::{Lowering, Reported};
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::{FlagChange, FlagSet, Spec, Term, TermKind};
use crate::grammar::RuleId;

/// The most combinations with a flag set, of all rules together. JavaScript has about 300.
const MAX_INSTANCES: usize = 10_000;

/// By rule, the flags that it or a rule within it tests, as far as nothing on the way changes them.
pub(super) fn relevant_flags(spec: &Spec) -> Vec<FlagSet> {
    let (mut relevant, mut has_grown) = (vec![0; spec.rules.len()], !spec.flags.is_empty());
    while std::mem::take(&mut has_grown) {
        for (index, rule) in spec.rules.iter().enumerate().rev() {
            let mut flags = 0;
            for arm in &rule.arms {
                flags |= arm.when.as_ref().map_or(0, |when| when.flags());
                arm.parts.iter().for_each(|part| flags |= relevant_to(&part.term, &relevant));
            }
            has_grown |= std::mem::replace(&mut relevant[index], flags) != flags;
        }
    }
    relevant
}

fn relevant_to(term: &Term, rules: &[FlagSet]) -> FlagSet {
    let within = match term.kind {
        TermKind::Rule(rule) => rules[rule.index()],
        _ => term.children().fold(0, |all, child| all | relevant_to(child, rules)),
    };
    within & !(term.flags.set | term.flags.cleared)
}

impl Lowering<'_> {
    /// Those of the current flags that matter to the rule.
    pub(super) fn flags_for(&self, rule: RuleId) -> FlagSet {
        self.flags & self.relevant[rule.index()]
    }

    /// The rule under the current flags, for a use at `site`. A new one is filled later.
    pub(super) fn instance(&mut self, rule: RuleId, site: Site) -> Result<RuleId, Reported> {
        let flags = self.flags_for(rule);
        if flags == 0 {
            return Ok(rule);
        } else if let Some(&known) = self.instances.get(&(rule, flags)) {
            return Ok(known);
        } else if self.instances.len() == MAX_INSTANCES {
            let message =
                format!("the rules are needed for more than {MAX_INSTANCES} combinations of flags");
            let is_first = self.diagnostics.iter().all(|it| it.message != message);
            let error = Diagnostic::error(site, message)
                .help("clear a flag where it no longer matters, as in `rule<-FLAG>`");
            self.diagnostics.extend(is_first.then_some(error));
            return Err(Reported);
        }
        let declared = &self.spec.rules[rule.index()];
        let name = FlagChange { set: flags, cleared: 0 }.spell(&declared.name, &self.spec.flags);
        let id = self.add_rule(name, declared.site, declared.kind, self.spec.rule_type(rule));
        self.instances.insert((rule, flags), id);
        self.out.instances.push((id, rule));
        Ok(id)
    }
}
