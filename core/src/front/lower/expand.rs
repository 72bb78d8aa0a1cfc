//! Writes arms, options, groups and inline rules out in place.

use super::sequence::{Element, Position};
use super::spelling::spell;
use super::variant::{Settings, Variant};
use super::{ActionId, Call, Expansion, Lowering, Reported, TypeId, Value};
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::{Arm, GapRule, Term, TermKind, TokenKind, valued_terms};
use crate::grammar::{RuleId, Symbol};
use quote::quote;
use sentential_format::shape::{Mark, NO_FIELD};

/// How deep groups and inline rules may lie within each other.
const MAX_DEPTH: usize = 128;

impl Lowering<'_> {
    /// Each variant has one value, of the rule's type.
    pub(super) fn expand_arm(
        &mut self,
        rule: RuleId,
        index: usize,
        position: Position,
    ) -> Expansion {
        let arm = &self.spec.rules[rule.index()].arms[index];
        let settings = Settings {
            precedence_token: arm.precedence_token,
            prefer: arm.prefer.map(|prefer| (prefer, arm.prefer_site)),
            fork: self.declare_fork(arm),
        };
        if arm.when.as_ref().is_some_and(|when| !when.holds(self.flags)) {
            return Ok(Vec::new());
        }
        if self.spec.rules[rule.index()].any_of.is_some() {
            return Ok(vec![self.text_of(&arm.parts[0].term)?]);
        }
        let node = self.node_of(rule, index);
        let mut elements = self.elements(rule, arm);
        for (element, &field) in elements.iter_mut().zip(node.iter().flat_map(|it| &it.fields)) {
            element.field = field;
        }
        let action = self.arm_actions[rule.index()][index];
        if arm.action.is_some() && action.is_none() {
            return Err(Reported);
        }
        let mut variants = self.expand_sequence(&elements, arm.site, settings, position)?;
        self.close_restrictions(&mut variants)?;
        if let Some(action) = action {
            variants.iter_mut().for_each(|variant| call(action, arm, variant));
        } else {
            let ty = self.out.rule_types[rule.index()];
            variants = self.gather(variants, &elements, arm.site, ty)?;
        }
        for variant in &mut variants {
            variant.weight = variant.weight.saturating_add(arm.weight);
            variant.catches |= arm.catches;
            node.iter().for_each(|node| variant.mark(Mark::Node(node.kind)));
            self.lend_fork(settings.fork, &variant.symbols);
        }
        Ok(variants)
    }

    /// An arm of `any<NAME>`, which gives its token's text.
    fn text_of(&self, term: &Term) -> Result<Variant, Reported> {
        let TermKind::Token(token) = term.kind else { return Err(Reported) };
        let is_converted =
            matches!(self.spec.tokens[token.index()].kind, TokenKind::Converted { .. });
        let value = if is_converted { Value::Text(0) } else { Value::Symbol(0) };
        Ok(Variant { values: vec![value], ..Variant::single(token.into()) })
    }

    /// The arm's parts, with what its action or its rule's type wants of them.
    fn elements<'a>(&self, rule: RuleId, arm: &'a Arm) -> Vec<Element<'a>> {
        let has_action = arm.action.is_some();
        let has_type = self.out.rule_types[rule.index()] != TypeId::UNIT;
        // With nothing else to give, a lone literal gives its text: `rule sign -> &str { "+", "-"
        // }`.
        let gives_literal = arm.only_term().is_some();
        let elements = arm.parts.iter().map(|part| {
            let is_literal = matches!(part.term.kind, TermKind::Literal(_));
            let is_passed_on =
                has_type && (gives_literal || !is_literal) && !part.term.is_restriction();
            let is_bound = part.pattern.is_some() || part.term.has_variables();
            Element {
                term: &part.term,
                value: if has_action { is_bound } else { is_passed_on },
                span: has_action && part.span_binding.is_some(),
                field: NO_FIELD,
            }
        });
        elements.collect()
    }

    /// Each variant has one value, of the term's type, unless the term has variables.
    pub(super) fn expand_term(&mut self, term: &Term) -> Expansion {
        if self.depth == MAX_DEPTH {
            let message =
                format!("groups and inline rules are nested more than {MAX_DEPTH} deep here");
            return Err(self.report(
                Diagnostic::error(term.site, message).help("take `#[inline]` off one of the rules"),
            ));
        }
        self.depth += 1;
        let outer_flags = self.flags;
        self.flags = term.flags.apply(outer_flags);
        let mut variants = match &term.kind {
            TermKind::Token(token) | TermKind::Literal(token) => {
                Ok(vec![Variant::single(Symbol::Token(*token))])
            }
            TermKind::Rule(rule) if self.spec.rules[rule.index()].inline => {
                self.expand_inline(*rule, term.site)
            }
            TermKind::Rule(rule) => {
                self.instance(*rule, term.site).map(|it| vec![Variant::single(it.into())])
            }
            TermKind::Not(inner) => self.expand_not(inner, term),
            TermKind::Optional(inner) => self.expand_optional(inner, term),
            TermKind::List(list) => self.expand_list(list, term),
            TermKind::Group(alternatives) => self.expand_group(alternatives, term),
            TermKind::Invalid => Err(Reported),
        };
        self.depth -= 1;
        self.flags = outer_flags;
        if let (Ok(variants), true) = (&mut variants, term.gaps != GapRule::default()) {
            self.restrict_gap(term, variants);
        }
        variants
    }

    fn expand_optional(&mut self, inner: &Term, term: &Term) -> Expansion {
        let mut present = self.expand_term(inner)?;
        // As a conflict this would show the same reading twice.
        let is_empty = |variant: &Variant| variant.symbols.is_empty();
        if self.spec.options.conflicts.is_none() && !self.has_forks && present.iter().any(is_empty)
        {
            let message = format!(
                "`{}` can be empty already, so with `?` there are two ways to leave it out",
                spell(self.spec, inner)
            );
            return Err(self.report(Diagnostic::error(term.site, message).help("remove the `?`")));
        }
        if term.has_variables() {
            let (wanted, mut absent) = (self.variables(term)?, vec![Variant::default()]);
            self.widen(&mut absent, &[], &wanted, term.site);
            self.widen(&mut present, &self.variables(inner)?, &wanted, term.site);
            return Ok(self.either(absent, present));
        }
        let present =
            present.into_iter().map(|variant| variant.map(|value| Value::Some(Box::new(value))));
        Ok(self.either(vec![Variant::empty(Value::None)], present.collect()))
    }

    fn expand_group(&mut self, alternatives: &[Vec<Term>], group: &Term) -> Expansion {
        let ty = self.out.intern(self.spec.term_type(group).ok_or(Reported)?);
        let (mut variants, variables) = (Vec::new(), self.variables(group)?);
        for terms in alternatives {
            let valued =
                if variables.is_empty() { valued_terms(terms, alternatives) } else { Vec::new() };
            let elements = terms.iter().enumerate().map(|(index, term)| {
                let binding = term.binding.as_deref();
                let is_bound =
                    binding.is_some_and(|it| it.pattern.is_some()) || term.has_variables();
                Element {
                    term,
                    value: is_bound || valued.contains(&index),
                    span: binding.is_some_and(|it| it.span.is_some()),
                    field: binding.map_or(NO_FIELD, |it| it.field),
                }
            });
            let elements: Vec<Element<'_>> = elements.collect();
            let mut sequence =
                self.expand_sequence(&elements, group.site, Settings::default(), Position::Nested)?;
            if variables.is_empty() {
                sequence = self.gather(sequence, &elements, group.site, ty)?;
            } else {
                let given = self.spec.variables_of_sequence(terms).ok_or(Reported)?;
                self.widen(&mut sequence, &given, &variables, group.site);
            }
            variants.extend(sequence);
        }
        Ok(variants)
    }

    /// Makes one value of type `to` from each variant's values.
    fn gather(
        &mut self,
        variants: Vec<Variant>,
        elements: &[Element<'_>],
        site: Site,
        to: TypeId,
    ) -> Expansion {
        let from = match self.value_types(elements)?.as_slice() {
            [only] => self.out.intern(only.clone()),
            types => self.out.intern(quote!((#(#types),*))),
        };
        let check = |value: Value| {
            if from == to {
                value
            } else {
                Value::Checked { value: Box::new(value), site, from, to }
            }
        };
        Ok(variants.into_iter().map(|variant| variant.map(check)).collect())
    }

    fn expand_inline(&mut self, rule: RuleId, used_at: Site) -> Expansion {
        let key = (rule, self.flags_for(rule));
        if let Some(known) = self.inlined.get(&key) {
            return known.clone();
        }
        if let Some(first) = self.inlining.iter().position(|&open| open == rule) {
            let names = self.inlining[first..]
                .iter()
                .chain([&rule])
                .map(|&open| self.out.grammar.name(open));
            let cycle = names.collect::<Vec<_>>().join(" → ");
            let message = format!(
                "`{}` cannot be inlined, because it contains itself: {cycle}",
                self.out.grammar.name(rule)
            );
            return Err(self.report(
                Diagnostic::error(used_at, message).help("take `#[inline]` off one of these rules"),
            ));
        }
        self.inlining.push(rule);
        let arms = (0..self.spec.rules[rule.index()].arms.len())
            .map(|index| self.expand_arm(rule, index, Position::Nested));
        let variants = match arms.collect::<Result<Vec<_>, _>>() {
            Ok(arms) if arms.is_empty() => Err(self.report_no_arms(rule)),
            arms => arms.map(|arms| arms.concat()),
        };
        self.inlining.pop();
        self.inlined.insert(key, variants.clone());
        variants
    }

    fn report_no_arms(&mut self, rule: RuleId) -> Reported {
        if crate::diagnostic::has_errors(self.diagnostics) {
            return Reported;
        }
        let rule = &self.spec.rules[rule.index()];
        let message = format!("`{}` has no arms, so it matches nothing", rule.name);
        self.report(
            Diagnostic::error(rule.site, message)
                .help("write `()` for an arm that matches the empty text"),
        )
    }
}

/// Hands the variant's values to the arm's action, whose result takes their place.
fn call(action: ActionId, arm: &Arm, variant: &mut Variant) {
    let symbols = 0..variant.symbols.len();
    let mut arguments =
        std::mem::replace(&mut variant.values, vec![Value::Returned(variant.calls.len())]);
    if arm.span_binding.is_some() {
        arguments.insert(0, Value::Span(symbols.clone()));
    }
    variant.calls.push(Call { action, arguments, span: Value::Span(symbols) });
}
