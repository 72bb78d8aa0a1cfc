//! The value of a derivation, as `Debug` prints it, and the order of its actions.

use crate::bnf::Meaning;
use crate::earley::Tree;
use crate::model::{Grammar, Matcher, Role};
use crate::{Asked, Event, Read, Success, Token, variables};
use std::collections::HashMap;
use std::ops::Range;

type Skip = (usize, Range<usize>);

struct Evaluation<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    tokens: &'a [Token],
    /// Those whose actions have yet to run.
    skips: &'a [Skip],
    actions: Vec<Event>,
    asked: Vec<Asked>,
    /// How many actions had run when the last token was done with.
    shifted: usize,
    /// The values of the symbols that are bound inside groups, by the addresses of their trees.
    bound: HashMap<usize, String>,
}

pub fn run(
    grammar: &Grammar,
    text: &str,
    (tokens, skips): Read,
    tree: &Tree,
    is_prefix: bool,
) -> Success {
    let (actions, asked, shifted, bound) = Default::default();
    let mut evaluation =
        Evaluation { grammar, text, tokens, skips, actions, asked, shifted, bound };
    let value = evaluation.value(tree, &mut Vec::new());
    if !is_prefix {
        evaluation.run_skips(text.len());
    }
    let end = tokens.last().map_or(0, |token| token.span.end);
    Success {
        value,
        actions: evaluation.actions,
        asked: evaluation.asked,
        end,
        is_tied: tree.score.is_tied,
        has_rival: tree.score.has_rival,
    }
}

impl Evaluation<'_> {
    /// The actions of inline rules go to `deferred`, and run at the end of the arm or list item.
    fn value(&mut self, tree: &Tree, deferred: &mut Vec<Event>) -> String {
        let Some(meaning) = tree.meaning else { return self.token(tree) };
        let mut own = Vec::new();
        let values: Vec<String> = tree.children.iter().map(|it| self.value(it, &mut own)).collect();
        let (value, is_in_place) = match *meaning {
            Meaning::Arm(rule, arm) => {
                (self.arm(rule, arm, tree, &values, &mut own), self.grammar.rules[rule].is_inline)
            }
            Meaning::Values(ref positions) => match positions[..] {
                [only] => (values[only].clone(), true),
                _ => (
                    format!(
                        "({})",
                        Vec::from_iter(positions.iter().map(|&at| &*values[at])).join(", ")
                    ),
                    true,
                ),
            },
            Meaning::Absent => ("None".to_owned(), true),
            Meaning::Present => (format!("Some({})", values[0]), true),
            Meaning::Bound(_) => {
                self.bound.insert(std::ptr::from_ref(tree).addr(), values[0].clone());
                (values[0].clone(), true)
            }
            Meaning::Any(_) => (self.text_of(self.span(tree)), true),
            Meaning::List(_) => (format!("[{}]", values.first().map_or("", String::as_str)), true),
            Meaning::Items => match &values[..] {
                [earlier, .., last] => (format!("{earlier}, {last}"), false),
                _ => (values[0].clone(), false),
            },
        };
        if is_in_place { deferred } else { &mut self.actions }.extend(own);
        value
    }

    fn run_skips(&mut self, until: usize) {
        while let Some((skip, span)) = self.skips.first().filter(|it| it.1.end <= until) {
            self.actions.push((format!("S{skip}"), span.clone()));
            self.skips = &self.skips[1..];
        }
    }

    fn token(&mut self, leaf: &Tree) -> String {
        let Token { viable, is_in_fork, .. } = &self.tokens[leaf.tokens.start];
        let (kind, span) = (leaf.token.expect("a token"), self.span(leaf));
        self.run_skips(span.start);
        let now = self.actions.len();
        self.asked.extend((*viable > 0).then(|| Asked {
            actions: if *viable == 1 { now } else { self.shifted }..=now,
            before_fork: (!is_in_fork).then_some(self.shifted),
        }));
        let text = self.text_of(span.clone());
        let pattern = &self.grammar.patterns[kind];
        let base = if let Matcher::Conditional(base) = pattern.matcher { base } else { kind };
        let value = match pattern.role {
            Role::Converted => {
                self.actions.push((format!("T{base}"), span.clone()));
                format!("T{base}[{text}]")
            }
            Role::Named if self.grammar.is_extern && !self.grammar.is_empty_token(kind) => {
                "()".to_owned()
            }
            _ => text,
        };
        self.shifted = self.actions.len();
        value
    }

    fn text_of(&self, span: Range<usize>) -> String {
        let text = &self.text[span];
        if self.grammar.is_bytes {
            format!("{:?}", self.grammar.encode(text))
        } else {
            format!("{text:?}")
        }
    }

    fn arm(
        &self,
        rule: usize,
        index: usize,
        tree: &Tree,
        values: &[String],
        events: &mut Vec<Event>,
    ) -> String {
        let arm = &self.grammar.rules[rule].arms[index];
        if !arm.has_action {
            let passed = arm.parts.iter().position(|part| !part.term.is_silent());
            return values[passed.expect("a symbol with a node")].clone();
        }
        let mut shown = Vec::from_iter(arm.binds_span.then(|| format!("{:?}", self.span(tree))));
        for ((part, child), value) in arm.parts.iter().zip(&tree.children).zip(values) {
            let bound = |tree: &Tree| self.bound[&std::ptr::from_ref(tree).addr()].clone();
            let inside = part.term.variables().into_iter();
            shown.extend(inside.map(|it| variables::value(it, &part.term, child, &bound)));
            shown.extend(part.binds_value.then(|| value.clone()));
            shown.extend(part.binds_span.then(|| format!("{:?}", self.span(child))));
        }
        let label = format!("r{rule}a{index}");
        events.push((label.clone(), self.span(tree)));
        format!("{label}[{}]", shown.join(", "))
    }

    fn span(&self, tree: &Tree) -> Range<usize> {
        let end = self.tokens[..tree.tokens.end].last().map_or(0, |token| token.span.end);
        self.tokens[tree.tokens.clone()].first().map_or(end, |token| token.span.start)..end
    }
}
