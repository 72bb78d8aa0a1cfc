//! Repetitions. Each is a left-recursive rule for one item or more, so it adds no depth; the empty
//! list is written out in place, so the parser need not announce a list before it has seen an item.

use super::sequence::{Element, Position};
use super::spelling::{spell, spell_list};
use super::variant::{Settings, Variant, product};
use super::{Expansion, Lowering, Reported, Value};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::origins::RuleKind;
use crate::front::spec::{List, Term, Variable};
use crate::grammar::{RuleId, Symbol};
use quote::quote;
use sentential_format::shape::NO_FIELD;

impl Lowering<'_> {
    pub(super) fn expand_list(&mut self, list: &List, term: &Term) -> Expansion {
        let rule = self.list_rule(
            List { may_be_empty: false, allows_trailing: false, ..list.clone() },
            term,
        )?;
        let (mut whole, mut empty) =
            (Variant::single(Symbol::Rule(rule)), Variant::empty(Value::EmptyList));
        if let Some(fields) = self.list_fields.get(&rule) {
            whole.values =
                (0..fields.len()).map(|field| Value::Field { symbol: 0, field }).collect();
            empty.values = vec![Value::EmptyList; fields.len()];
        }
        let mut variants = vec![whole];
        if let (Some(separator), true) = (&list.separator, list.allows_trailing) {
            let separator = self.expand_items(list, &[(separator, false)])?;
            variants = self.either(variants.clone(), product(variants, separator));
        }
        if list.may_be_empty {
            variants = self.either(vec![empty], variants);
        }
        Ok(variants)
    }

    fn list_rule(&mut self, list: List, term: &Term) -> Result<RuleId, Reported> {
        let key = self.list_key(&list, self.flags);
        if let Some(&rule) = self.lists.get(&key) {
            return Ok(rule);
        }
        // A list with variables is a tuple of a `Vec` for each.
        let fields = Vec::from_iter(self.variables(term)?.iter().map(Variable::ty));
        let ty = if fields.is_empty() {
            self.spec.term_type(term).ok_or(Reported)?
        } else {
            quote!((#(#fields,)*))
        };
        let rule = self.add_rule(spell_list(self.spec, &list), term.site, RuleKind::List, ty);
        self.lists.insert(key, rule);
        self.list_fields.extend((!fields.is_empty()).then_some((rule, fields)));
        self.unfilled_lists.push((rule, list, self.flags));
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
        let mut variants = [first, product(vec![so_far], next)];
        for (is_first, variants) in [true, false].into_iter().zip(&mut variants) {
            self.close_restrictions(variants)?;
            for variant in variants {
                let items = std::mem::take(&mut variant.values);
                variant.values = vec![collect(items, is_first, list.item.has_variables())];
            }
        }
        Ok(variants.concat())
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

/// The list's value once it has the values of an item, which may be its first.
fn collect(items: Vec<Value>, is_first: bool, has_variables: bool) -> Value {
    let field = |(field, item)| match is_first {
        true => Value::ListOf(Box::new(item)),
        false => Value::Pushed(Box::new([Value::Field { symbol: 0, field }, item])),
    };
    match (has_variables, is_first) {
        (true, _) => Value::Tuple(items.into_iter().enumerate().map(field).collect()),
        (false, true) => Value::ListOf(Box::new(Value::gather(items))),
        (false, false) => Value::Appended(Box::new(Value::gather(items))),
    }
}
