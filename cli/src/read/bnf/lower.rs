//! Turns the lists, options and groups of EBNF into productions.

use crate::read::Model;
use crate::read::written::{Arm, Term, Written};
use sentential_core::diagnostic::Site;
use sentential_core::diagnostic::origins::RuleKind;
use sentential_core::grammar::{RuleId, Symbol, TokenId};
use std::collections::HashMap;

/// An alternative is written out as at most this many productions. Parts beyond that get rules.
const MAX_VARIANTS: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Each part is a rule, and lists recurse on the right. This keeps a grammar LL(1).
    Textbook,
    /// As the macro does: options and groups are written out, and lists recurse on the left. This
    /// adds no LR conflict.
    InPlace,
}

#[derive(Clone, Default)]
struct Variant {
    symbols: Vec<Symbol>,
    precedence: Option<TokenId>,
}

struct Lowering<'a> {
    model: &'a mut Model,
    written: &'a Written,
    style: Style,
    /// By name, so that equal parts share a rule.
    helpers: HashMap<String, RuleId>,
}

pub fn lower(model: &mut Model, written: &Written, style: Style) {
    let mut lowering = Lowering { model, written, style, helpers: HashMap::new() };
    let rules = written.rules.iter().enumerate();
    let mut arms: Vec<_> =
        rules.flat_map(|(rule, arms)| arms.iter().map(move |arm| (rule, arm))).collect();
    // A rule may be continued later, and the order of productions settles conflicts.
    arms.sort_by_key(|(_, arm)| arm.site);
    for (rule, arm) in arms {
        let variants = lowering.arm(arm);
        lowering.add(RuleId::new(rule), variants, arm.site);
    }
}

fn single(symbol: impl Into<Symbol>) -> Variant {
    Variant { symbols: vec![symbol.into()], precedence: None }
}

fn product(firsts: &[Variant], seconds: &[Variant]) -> Vec<Variant> {
    let join = |(first, second): (&Variant, &Variant)| Variant {
        symbols: [&first.symbols[..], &second.symbols].concat(),
        precedence: second.precedence.or(first.precedence),
    };
    firsts.iter().flat_map(|first| seconds.iter().map(move |it| (first, it))).map(join).collect()
}

impl Lowering<'_> {
    fn add(&mut self, rule: RuleId, variants: Vec<Variant>, site: Site) {
        for Variant { symbols, precedence } in variants {
            let production = self.model.add_production(rule, symbols, site);
            if precedence.is_some() {
                self.model.grammar.set_precedence_token(production, precedence);
            }
        }
    }

    fn arm(&mut self, arm: &Arm) -> Vec<Variant> {
        let mut variants = vec![Variant::default()];
        for term in &arm.terms {
            let mut next = self.term(term, arm.site);
            let is_in_place =
                self.style == Style::InPlace && variants.len() * next.len() <= MAX_VARIANTS;
            if next.len() != 1 && !is_in_place && arm.terms.len() > 1 {
                next =
                    vec![single(self.helper(self.name(term), RuleKind::Named, arm.site, |_| next))];
            }
            match next.as_slice() {
                [only] => variants.iter_mut().for_each(|variant| {
                    variant.symbols.extend(&only.symbols);
                    variant.precedence = only.precedence.or(variant.precedence);
                }),
                _ => variants = product(&variants, &next),
            }
        }
        variants.iter_mut().for_each(|it| it.precedence = arm.precedence.or(it.precedence));
        variants
    }

    fn term(&mut self, term: &Term, around: Site) -> Vec<Variant> {
        match term {
            Term::Symbol(symbol) => vec![single(*symbol)],
            Term::Qualified(inner, _) | Term::Not(inner) => self.term(inner, around),
            Term::Class(_, tokens) => tokens.iter().copied().map(single).collect(),
            Term::Group(arms) => arms.iter().flat_map(|arm| self.arm(arm)).collect(),
            Term::Optional(inner) => {
                let mut variants = self.nonempty(inner, around);
                variants.push(Variant::default());
                variants
            }
            Term::Except(sides, _) => match self.written.tokens(term) {
                Some(tokens) => tokens.into_iter().map(single).collect(),
                None => self.term(&sides[0], around),
            },
            Term::List { item, may_be_empty, site, .. } => self.list(item, *may_be_empty, *site),
        }
    }

    fn nonempty(&mut self, term: &Term, around: Site) -> Vec<Variant> {
        let mut variants = self.term(term, around);
        variants.retain(|variant| !variant.symbols.is_empty());
        variants
    }

    fn list(&mut self, item: &Term, may_be_empty: bool, site: Site) -> Vec<Variant> {
        let mut items = self.term(item, site);
        let may_be_empty = may_be_empty || items.iter().any(|item| item.symbols.is_empty());
        items.retain(|item| !item.symbols.is_empty());
        if items.is_empty() {
            return vec![Variant::default()];
        } else if self.style == Style::InPlace {
            let body = |rule| [items.clone(), product(&[single(rule)], &items)].concat();
            let rule = self.helper(format!("{}+", self.name(item)), RuleKind::List, site, body);
            return [single(rule)].into_iter().chain(may_be_empty.then(Variant::default)).collect();
        }
        let body = |rule| [product(&items, &[single(rule)]), vec![Variant::default()]].concat();
        let rest = [single(self.helper(
            format!("{{ {} }}", self.inside(item)),
            RuleKind::List,
            site,
            body,
        ))];
        if may_be_empty { rest.into() } else { product(&items, &rest) }
    }

    fn helper(
        &mut self,
        name: String,
        kind: RuleKind,
        site: Site,
        body: impl FnOnce(RuleId) -> Vec<Variant>,
    ) -> RuleId {
        if let Some(&rule) = self.helpers.get(&name) {
            return rule;
        }
        let rule = self.model.add_rule(&name, site);
        self.model.origins.rules[rule.index()].kind = kind;
        self.helpers.insert(name, rule);
        self.add(rule, body(rule), site);
        rule
    }

    fn name(&self, term: &Term) -> String {
        match term {
            Term::Symbol(symbol) => self.model.grammar.name(*symbol).to_owned(),
            Term::Class(text, _) => text.clone(),
            Term::Qualified(inner, _) | Term::Not(inner) => self.name(inner),
            Term::Group(_) => format!("( {} )", self.inside(term)),
            Term::Optional(inner) => format!("[ {} ]", self.inside(inner)),
            Term::List { item, may_be_empty: true, .. } => format!("{{ {} }}", self.inside(item)),
            Term::List { item, .. } => format!("{}+", self.name(item)),
            Term::Except(sides, _) => {
                format!("( {} - {} )", self.name(&sides[0]), self.name(&sides[1]))
            }
        }
    }

    /// The name without a group's parentheses.
    fn inside(&self, term: &Term) -> String {
        let Term::Group(arms) = term else { return self.name(term) };
        let arm = |arm: &Arm| {
            let mark =
                arm.precedence.map(|token| format!("%prec {}", self.model.grammar.name(token)));
            arm.terms.iter().map(|term| self.name(term)).chain(mark).collect::<Vec<_>>().join(" ")
        };
        arms.iter().map(arm).collect::<Vec<_>>().join(" | ")
    }
}
