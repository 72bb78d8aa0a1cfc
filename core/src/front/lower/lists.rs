//! Repetitions. Each is a left-recursive rule for one item or more, so it adds no depth; the empty
//! list is written out in place, so the parser need not announce a list before it has seen an item.

use super::sequence::{Element, Position};
use super::spelling::{list_key, spell, spell_list};
use super::variant::{Settings, Variant, product};
use super::{Expansion, Lowering, Reported, Value};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::origins::RuleKind;
use crate::front::spec::{List, Term};
use crate::grammar::{RuleId, Symbol};
use sentential_format::shape::NO_FIELD;

impl Lowering<'_> {
    pub(super) fn expand_list(&mut self, list: &List, term: &Term) -> Expansion {
        let rule = self.list_rule(
            List { may_be_empty: false, allows_trailing: false, ..list.clone() },
            term,
        )?;
        let mut variants = vec![Variant::single(Symbol::Rule(rule))];
        if let (Some(separator), true) = (&list.separator, list.allows_trailing) {
            let separator = self.expand_items(list, &[(separator, false)])?;
            variants = self.either(variants.clone(), product(variants, separator));
        }
        if list.may_be_empty {
            variants = self.either(vec![Variant::empty(Value::EmptyList)], variants);
        }
        Ok(variants)
    }

    fn list_rule(&mut self, list: List, term: &Term) -> Result<RuleId, Reported> {
        let key = list_key(&list);
        if let Some(&rule) = self.lists.get(&key) {
            return Ok(rule);
        }
        let ty = self.spec.term_type(term).ok_or(Reported)?;
        let rule = self.add_rule(spell_list(self.spec, &list), term.site, RuleKind::List, ty);
        self.lists.insert(key, rule);
        self.unfilled_lists.push((rule, list));
        Ok(rule)
    }

    pub(super) fn fill_list(&mut self, rule: RuleId, list: &List) {
        let variants = self.list_variants(rule, list);
        if variants.is_ok() {
            self.record_list(rule, list);
        }
        self.add_productions(rule, self.out.origins.rules[rule.index()].site, variants);
    }

    fn list_variants(&mut self, rule: RuleId, list: &List) -> Expansion {
        let first = self.expand_items(list, &[(&list.item, true)])?;
        let next = match &list.separator {
            Some(separator) => {
                self.expand_items(list, &[(separator, false), (&list.item, true)])?
            }
            None => first.clone(),
        };
        if next.iter().any(|variant| variant.symbols.is_empty()) {
            let message = format!(
                "`{}` can be empty, so it could be repeated without end",
                spell(self.spec, &list.item)
            );
            return Err(self.report(
                Diagnostic::error(list.item.site, message)
                    .help("repeat something that takes at least one token"),
            ));
        }
        let so_far = Variant { values: Vec::new(), ..Variant::single(Symbol::Rule(rule)) };
        let first =
            first.into_iter().map(|variant| variant.map(|item| Value::ListOf(Box::new(item))));
        let next = product(vec![so_far], next)
            .into_iter()
            .map(|variant| variant.map(|item| Value::Appended(Box::new(item))));
        Ok(first.chain(next).collect())
    }

    /// Expands terms in a row, each with whether it is the item of `list`.
    fn expand_items(&mut self, list: &List, terms: &[(&Term, bool)]) -> Expansion {
        let elements = terms.iter().map(|&(term, value)| {
            let field = if value { NO_FIELD } else { self.separator_field(list) };
            Element { term, value, span: false, field }
        });
        let elements: Vec<Element<'_>> = elements.collect();
        self.expand_sequence(&elements, terms[0].0.site, Settings::default(), Position::Nested)
    }
}
