//! The syntax tree of a derivation, without its trivia.

use crate::bnf::Meaning;
use crate::earley::Tree;
use crate::model::{Grammar, Part, Role, Term};
use crate::{Token, variables};
use std::ops::Range;

/// By the kind of a node and a binding: whether that gives a list's separators too.
pub type KeepsSeparators<'a> = &'a dyn Fn(&str, &str) -> bool;

/// A kind, with its span unless that is empty.
pub fn label(kind: &str, span: Range<usize>) -> String {
    if span.is_empty() { kind.to_owned() } else { format!("{kind}@{span:?}") }
}

/// What follows a node's elements, for a binding that has any.
pub fn binding(name: &str, labels: &[String]) -> Option<String> {
    (!labels.is_empty()).then(|| format!("{name}={}", labels.join(",")))
}

#[derive(Clone)]
pub(crate) struct Element {
    label: String,
    /// With all that is under it.
    pub whole: String,
    is_separator: bool,
}

pub(crate) struct Shaper<'a> {
    pub grammar: &'a Grammar,
    pub tokens: &'a [Token],
    pub keeps_separators: KeepsSeparators<'a>,
}

impl Shaper<'_> {
    pub fn elements(&self, tree: &Tree) -> Vec<Element> {
        let Some(meaning) = tree.meaning.filter(|it| !matches!(it, Meaning::Any(_))) else {
            let kind = match tree.meaning {
                Some(&Meaning::Any(name)) => name,
                _ => tree.token.expect("a token"),
            };
            let is_named = self.grammar.patterns[kind].role != Role::Undeclared;
            let kind = if is_named { format!("T{kind}") } else { "Unnamed".to_owned() };
            let label = label(&kind, self.span(tree));
            return vec![Element { whole: label.clone(), label, is_separator: false }];
        };
        let mut parts = Vec::from_iter(tree.children.iter().map(|it| self.elements(it)));
        if let (Meaning::Items, [_, separator, _]) | (Meaning::List(_), [_, separator]) =
            (meaning, &mut parts[..])
        {
            separator.iter_mut().for_each(|it| it.is_separator = true);
        }
        match *meaning {
            Meaning::Arm(rule, arm) => match self.kind(rule, arm) {
                Some(kind) => vec![self.node(&kind, (rule, arm), tree, &parts)],
                None => parts.into_iter().flatten().collect(),
            },
            _ => parts.into_iter().flatten().collect(),
        }
    }

    fn kind(&self, rule: usize, arm: usize) -> Option<String> {
        let marked = self.grammar.rules[rule].arms[arm].node.map(|kind| format!("N{kind}"));
        let has_own = !self.grammar.rules[rule].is_hidden() && !self.is_choice(rule, None);
        marked.or(has_own.then(|| format!("R{rule}")))
    }

    fn is_choice(&self, rule: usize, argument: Option<&Term>) -> bool {
        let is_symbol = |part: &&Part| !matches!(part.term, Term::Not(_));
        self.grammar.rules[rule].arms.iter().all(|arm| {
            match Vec::from_iter(arm.parts.iter().filter(is_symbol))[..] {
                _ if arm.node.is_some() => true,
                [only] => match only.term.applied(argument).bare().clone() {
                    Term::Rule(used) => {
                        !self.grammar.rules[used].is_hidden() || self.is_choice(used, None)
                    }
                    Term::Instance(used, argument) => self.is_choice(used, Some(&argument)),
                    _ => false,
                },
                _ => false,
            }
        })
    }

    fn node(
        &self,
        kind: &str,
        (rule, arm): (usize, usize),
        tree: &Tree,
        parts: &[Vec<Element>],
    ) -> Element {
        let mut inside = Vec::from_iter(parts.iter().flatten().map(|it| it.whole.clone()));
        let declared = &self.grammar.rules[rule].arms[arm];
        let mut bound = Vec::new();
        for (index, (part, child)) in declared.parts.iter().zip(&tree.children).enumerate() {
            bound.extend(part.binds_value.then(|| (format!("v{index}"), parts[index].clone())));
            for variable in part.term.variables() {
                let symbols = variables::bound(variable, child).into_iter();
                bound.push((
                    format!("w{variable}"),
                    symbols.flat_map(|it| self.elements(it)).collect(),
                ));
            }
        }
        bound.sort_by_key(|(name, _)| (name.len(), name.clone()));
        for (name, elements) in bound {
            let is_given = |it: &&Element| !it.is_separator || (self.keeps_separators)(kind, &name);
            let given = elements.iter().filter(is_given).map(|it| it.label.clone());
            inside.extend(binding(&name, &Vec::from_iter(given)));
        }
        let label = label(kind, self.span(tree));
        Element { whole: format!("{label}[{}]", inside.join(" ")), label, is_separator: false }
    }

    fn span(&self, tree: &Tree) -> Range<usize> {
        let tokens = &self.tokens[tree.tokens.clone()];
        tokens.first().zip(tokens.last()).map_or(0..0, |it| it.0.span.start..it.1.span.end)
    }
}
