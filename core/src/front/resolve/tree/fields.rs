//! The bindings of each kind of node, and what their methods give.

use super::ArmKinds;
use super::choices::Choices;
use crate::diagnostic::{Diagnostic, Site};
use crate::front::resolve::twice;
use crate::front::spec::tree::{ArmNode, Content, Field, NodeKind, View};
use crate::front::spec::{Arm, Spec, Term, TermKind, TokenKind};
use crate::front::syntax::Report;
use indexmap::{IndexMap, IndexSet};
use proc_macro2::Ident;
use sentential_format::shape::{MAX_FIELDS, NO_FIELD};

/// The methods that every view has.
const RESERVED: [&str; 3] = ["cast", "find", "node"];

pub struct Fields<'a> {
    pub spec: &'a Spec,
    pub choices: &'a Choices<'a>,
    pub kinds: &'a ArmKinds,
    /// By rule, the index of its enum.
    pub enum_of: &'a IndexMap<usize, usize>,
}

/// The terms that are bound to each name, each with whether a list is around it.
type Bound<'a> = IndexMap<String, (&'a Ident, Vec<(&'a Term, bool)>)>;

impl<'a> Fields<'a> {
    /// Fills in the fields of `nodes`, and gives the node of each arm.
    pub fn assign(&self, nodes: &mut [NodeKind], report: &mut Report) -> Vec<Vec<Option<ArmNode>>> {
        let mut bound = vec![Bound::new(); nodes.len()];
        let mut arms: Vec<Vec<Option<ArmNode>>> = Vec::new();
        for (rule, kinds) in self.spec.rules.iter().zip(self.kinds) {
            let nodes = rule
                .arms
                .iter()
                .zip(kinds)
                .map(|(arm, &kind)| Some(bind(arm, kind? as u16, &mut bound[kind?], report)));
            arms.push(nodes.collect());
        }
        // By kind: whether an arm leaves anything unbound, and whether that may be a node.
        let mut unbound = vec![(false, false); nodes.len()];
        let declared = self.spec.rules.iter().flat_map(|rule| &rule.arms);
        for (arm, node) in declared.zip(arms.iter().flatten()) {
            let Some(ArmNode { kind, fields, .. }) = node else { continue };
            for (part, _) in arm.parts.iter().zip(fields).filter(|it| *it.1 == NO_FIELD) {
                let has_nodes = unbound[usize::from(*kind)].1 || !self.is_only_tokens(&part.term);
                unbound[usize::from(*kind)] = (true, has_nodes);
            }
        }
        for ((node, bound), unbound) in nodes.iter_mut().zip(bound).zip(unbound) {
            let field = |(number, (name, terms)): (u16, (&Ident, Vec<_>))| Field {
                name: name.clone(),
                number,
                content: self.content(&terms).unwrap_or(Content::Elements),
            };
            node.fields = (1..).zip(bound.into_values()).map(field).collect();
            leave_one_unmarked(&mut node.fields, unbound);
        }
        for ArmNode { kind, fields, inner_fields } in arms.iter_mut().flatten().flatten() {
            for field in fields.iter_mut().chain(inner_fields).filter(|field| **field != NO_FIELD) {
                *field = nodes[usize::from(*kind)].fields[usize::from(*field) - 1].number;
            }
        }
        arms
    }

    /// `None` for elements of any sort.
    fn content(&self, terms: &[(&Term, bool)]) -> Option<Content> {
        let (mut is_many, mut rules, mut has_tokens) = (false, IndexSet::new(), false);
        for &(term, is_in_list) in terms {
            is_many |= is_in_list;
            let mut item = core_of(term);
            if let TermKind::List(list) = &item.kind {
                (is_many, item) = (true, core_of(&list.item));
            }
            match item.kind {
                _ if self.is_one_token(item) => has_tokens = true,
                TermKind::Rule(rule) => _ = rules.insert(rule.index()),
                _ => return None,
            }
        }
        let view = match (has_tokens, rules.is_empty()) {
            (true, true) => View::Token,
            (true, false) => return None,
            (false, _) => self.view(&rules)?,
        };
        Some(if is_many { Content::Many(view) } else { Content::One(view) })
    }

    fn view(&self, rules: &IndexSet<usize>) -> Option<View> {
        let choices = self.choices;
        if rules.iter().any(|&rule| choices.is_hidden(rule) && !choices.is_choice(rule)) {
            return None;
        }
        let kinds =
            Vec::from_iter(rules.iter().map(|&rule| (rule, choices.kinds(rule, self.kinds))));
        let all: IndexSet<usize> = kinds.iter().flat_map(|it| it.1.iter().copied()).collect();
        let widest = kinds.iter().filter(|it| it.1.len() == all.len());
        Some(match widest.filter_map(|it| self.enum_of.get(&it.0)).next() {
            Some(&choice) => View::Choice(choice),
            None if all.len() == 1 => View::Kind(all[0]),
            None => View::AnyNode,
        })
    }

    /// Whether all that is unbound in it is tokens.
    fn is_only_tokens(&self, term: &Term) -> bool {
        match &term.kind {
            _ if term.binding.as_ref().is_some_and(|it| it.name.is_some()) => true,
            TermKind::Not(_) => true,
            TermKind::List(_) if !inner_bindings(term).is_empty() => {
                term.children().all(|it| self.is_only_tokens(it))
            }
            TermKind::Optional(inner) => self.is_only_tokens(inner),
            TermKind::Group(choices) => choices.iter().flatten().all(|it| self.is_only_tokens(it)),
            _ => self.is_one_token(term),
        }
    }

    /// Whether it is a token, or a choice of them that makes no node.
    fn is_one_token(&self, term: &Term) -> bool {
        let (mut pending, mut seen) = (vec![term], IndexSet::new());
        while let Some(term) = pending.pop() {
            let term = core_of(term);
            match &term.kind {
                TermKind::Token(token) | TermKind::Literal(token)
                    if !matches!(self.spec.tokens[token.index()].kind, TokenKind::Error) => {}
                TermKind::Not(_) => {}
                TermKind::Group(choices)
                    if choices.iter().all(|terms| symbols(terms).count() <= 1) =>
                {
                    pending.extend(choices.iter().flatten());
                }
                TermKind::Rule(rule) if self.choices.is_hidden(rule.index()) => {
                    let arms = &self.spec.rules[rule.index()].arms;
                    if arms.iter().any(|arm| arm.node.is_some() || arm.only_term().is_none()) {
                        return false;
                    } else if seen.insert(rule) {
                        pending.extend(arms.iter().filter_map(Arm::only_term));
                    }
                }
                _ => return false,
            }
        }
        true
    }
}

/// Marking a list takes a visit to each item. One field can go without marks, if nothing that is
/// unbound could be taken for it.
fn leave_one_unmarked(fields: &mut [Field], (has_unbound, has_unbound_nodes): (bool, bool)) {
    let candidates = fields.iter_mut().filter(|field| match field.content {
        Content::One(View::Token) | Content::Many(View::Token) | Content::Elements => !has_unbound,
        Content::One(_) | Content::Many(_) => !has_unbound_nodes,
    });
    if let Some(field) = candidates.min_by_key(|field| matches!(field.content, Content::One(_))) {
        field.number = NO_FIELD;
    }
}

/// Without any `?`, or brackets around one term.
fn core_of(mut term: &Term) -> &Term {
    loop {
        term = match &term.kind {
            TermKind::Optional(inner) => inner,
            TermKind::Group(choices) => {
                match (&choices[..], &Vec::from_iter(symbols(&choices[0]))[..]) {
                    ([_], &[only]) => only,
                    _ => return term,
                }
            }
            _ => return term,
        }
    }
}

/// The terms that are no restrictions.
fn symbols(terms: &[Term]) -> impl Iterator<Item = &Term> {
    terms.iter().filter(|term| !term.is_restriction())
}

/// A binding's name, its term, and whether a list is around that.
type Binding<'a> = (&'a (Ident, Site), &'a Term, bool);

/// The named bindings within a term, in the order of [`Term::walk`].
fn inner_bindings(term: &Term) -> Vec<Binding<'_>> {
    let own = term.binding.as_ref().and_then(|it| it.name.as_ref()).map(|name| (name, term, false));
    let is_list = matches!(term.kind, TermKind::List(_));
    let within = term.children().flat_map(inner_bindings);
    own.into_iter()
        .chain(within.map(|(name, term, is_in_list)| (name, term, is_list || is_in_list)))
        .collect()
}

/// Adds the arm's bindings to those of its `kind`, and gives the field of each.
fn bind<'a>(arm: &'a Arm, kind: u16, bound: &mut Bound<'a>, report: &mut Report) -> ArmNode {
    let mut sites = IndexMap::new();
    let mut field = |((ident, site), term, is_in_list): Binding<'a>, is_inner: bool| {
        let name = ident.to_string().trim_start_matches("r#").to_owned();
        // The names inside groups have been checked, and a choice may repeat them.
        let first = (!is_inner).then(|| sites.insert(name.clone(), *site)).flatten();
        let error = if RESERVED.contains(&&*name) {
            let message = format!("every view of a node has a method `{name}` already");
            Diagnostic::error(*site, message).help("give this binding another name")
        } else if let Some(first) = first {
            twice(&name, "bound", *site, first)
        } else if bound.len() == MAX_FIELDS.into() && !bound.contains_key(&name) {
            Diagnostic::error(arm.site, format!("a node has at most {MAX_FIELDS} bindings"))
        } else {
            let entry = bound.entry(name);
            let field = entry.index() as u16 + 1;
            entry.or_insert((ident, Vec::new())).1.push((term, is_in_list));
            return field;
        };
        // Each instance of a template would say it again.
        if !report.diagnostics.contains(&error) {
            report.add(error);
        }
        NO_FIELD
    };
    let mut node = ArmNode { kind, fields: Vec::new(), inner_fields: Vec::new() };
    for part in &arm.parts {
        node.fields.push(
            part.name.as_ref().map_or(NO_FIELD, |name| field((name, &part.term, false), false)),
        );
        node.inner_fields.extend(inner_bindings(&part.term).into_iter().map(|it| field(it, true)));
    }
    node
}
