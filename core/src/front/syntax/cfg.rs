//! `#[cfg(...)]` on items and arms.
//!
//! A macro cannot ask what is configured. So it calls itself again under each answer to one option,
//! such as `unix` or `feature = "x"`, with that answer in front of the grammar, until all are known.

use super::{Arm, Attribute, Cursor, File, MAX_NESTING, Report};
use crate::diagnostic::{Diagnostic, Site};
use indexmap::IndexMap;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use std::collections::BTreeMap;

/// Each option costs a level of the compiler's recursion limit, which is 128.
pub const MAX_OPTIONS: usize = 100;

/// The start of a call for which `option` is known.
pub fn answer(option: &TokenStream, holds: bool) -> TokenStream {
    quote!(@__cfg(#option) #holds)
}

#[derive(Default)]
pub(super) struct Configuration {
    known: BTreeMap<String, bool>,
    /// The options that have been taken as false, each with its first attribute.
    unknown: IndexMap<String, (TokenStream, Site)>,
}

impl Configuration {
    /// Reads the answers in front of a grammar.
    pub fn read(cursor: &mut Cursor) -> Self {
        let mut known = BTreeMap::new();
        while cursor.is_punct(0, '@') && cursor.word(1) == Some("__cfg") {
            cursor.position += 2;
            let option = cursor.enter(Delimiter::Parenthesis).map(|mut inner| inner.rest());
            let holds = cursor.eat_word("true") || !cursor.eat_word("false");
            known.insert(key(&option.unwrap_or_default()), holds);
        }
        Self { known, ..Self::default() }
    }

    /// Takes out what is configured off, and gives the options that are still unknown.
    pub fn apply(mut self, file: &mut File, report: &mut Report) -> Vec<(TokenStream, Site)> {
        let mut keeps = |attributes: &mut Vec<Attribute>| self.keeps(attributes, report);
        file.aliases.retain_mut(|item| keeps(&mut item.attributes));
        file.lexemes.retain_mut(|item| keeps(&mut item.attributes));
        file.conditionals.retain_mut(|item| keeps(&mut item.attributes));
        file.implied.retain_mut(|item| keeps(&mut item.attributes));
        file.flags.retain_mut(|item| keeps(&mut item.attributes));
        file.pieces.retain_mut(|item| keeps(&mut item.attributes));
        file.layouts.retain_mut(|item| keeps(&mut item.attributes));
        file.levels.retain_mut(|item| keeps(&mut item.attributes));
        file.externs.retain_mut(|item| keeps(&mut item.attributes));
        for block in &mut file.externs {
            block.tokens.retain_mut(|token| keeps(&mut token.attributes));
        }
        let mut errors = Vec::new();
        file.rules.retain_mut(|rule| {
            let is_kept = keeps(&mut rule.attributes);
            rule.arms.retain_mut(|arm| {
                let is_kept = is_kept && keeps(&mut arm.attributes);
                if !is_kept {
                    note_uses(arm, &mut file.disabled);
                }
                is_kept
            });
            if is_kept && rule.arms.is_empty() {
                let message = format!("`#[cfg]` leaves rule `{}` with no arms", rule.name.text);
                let help = "put the `#[cfg]` on the rule, and on the arms that use it";
                errors.push(Diagnostic::error(rule.name.site, message).help(help));
                rule.arms.push(Arm::broken(rule.name.site));
            }
            is_kept
        });
        report.diagnostics.extend(errors);
        if let Some((_, &(_, site))) =
            self.unknown.get_index(MAX_OPTIONS.saturating_sub(self.known.len()))
        {
            report.error(site, format!("a grammar can depend on at most {MAX_OPTIONS} options"));
            return Vec::new();
        }
        self.unknown.into_values().collect()
    }

    /// Whether all its `#[cfg]` attributes hold. They are taken off.
    fn keeps(&mut self, attributes: &mut Vec<Attribute>, report: &mut Report) -> bool {
        let mut holds = true;
        for attribute in attributes.extract_if(.., |attribute| attribute.name.text == "cfg") {
            let site = attribute.site;
            let value = match &arguments(&flatten(attribute.arguments)).unwrap_or_default()[..] {
                [predicate] => self.holds(predicate, site, 0),
                _ => None,
            };
            if value.is_none() {
                report.error(site, "this attribute is written like `#[cfg(feature = \"name\")]`");
            }
            holds &= value.unwrap_or(true);
        }
        holds
    }

    /// `None` if the predicate is malformed.
    fn holds(&mut self, predicate: &[TokenTree], site: Site, depth: usize) -> Option<bool> {
        let [TokenTree::Ident(word), rest @ ..] = predicate else { return None };
        let (word, operands) = (word.to_string(), arguments(rest).filter(|_| depth < MAX_NESTING));
        if let Some(operands) = operands {
            let values = operands.iter().map(|operand| self.holds(operand, site, depth + 1));
            return match (&*word, &values.collect::<Option<Vec<bool>>>()?[..]) {
                ("all", values) => Some(!values.contains(&false)),
                ("any", values) => Some(values.contains(&true)),
                ("not", [value]) => Some(!value),
                _ => None,
            };
        }
        match (&*word, rest) {
            ("true" | "false", []) => return Some(word == "true"),
            (_, []) => {}
            (_, [TokenTree::Punct(equals), TokenTree::Literal(_)]) if equals.as_char() == '=' => {}
            _ => return None,
        }
        let option: TokenStream = predicate.iter().cloned().collect();
        Some(self.known.get(&key(&option)).copied().unwrap_or_else(|| {
            self.unknown.entry(key(&option)).or_insert((option, site));
            false
        }))
    }
}

fn note_uses(arm: &Arm, disabled: &mut std::collections::BTreeSet<String>) {
    arm.for_each_symbol(&mut |spelling| _ = disabled.insert(spelling.to_owned()));
    for attribute in arm.attributes.iter().filter(|attribute| attribute.name.text == "when") {
        let text = attribute.arguments.to_string();
        disabled.extend(text.split(['(', ')', ',', ' ']).map(str::to_owned));
    }
    for attribute in arm.attributes.iter().filter(|attribute| attribute.name.text == "prec") {
        let symbols = arguments(&flatten(attribute.arguments.clone())).unwrap_or_default();
        disabled.extend(symbols.iter().flatten().map(TokenTree::to_string));
    }
}

/// The same however the option is spaced.
fn key(option: &TokenStream) -> String {
    flatten(option.clone()).iter().map(TokenTree::to_string).collect()
}

/// The parts between the commas, if `trees` is one pair of parentheses.
fn arguments(trees: &[TokenTree]) -> Option<Vec<Vec<TokenTree>>> {
    let [TokenTree::Group(group)] = trees else { return None };
    let is_comma = |tree: &TokenTree| matches!(tree, TokenTree::Punct(it) if it.as_char() == ',');
    let mut parts: Vec<_> = flatten(group.stream()).split(is_comma).map(<[_]>::to_vec).collect();
    parts.pop_if(|last| last.is_empty());
    (group.delimiter() == Delimiter::Parenthesis).then_some(parts)
}

/// Without the invisible brackets of `macro_rules!` fragments.
fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let (mut trees, mut open) = (Vec::new(), vec![stream.into_iter()]);
    while let Some(stream) = open.last_mut() {
        match stream.next() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                open.push(group.stream().into_iter());
            }
            Some(tree) => trees.push(tree),
            None => _ = open.pop(),
        }
    }
    trees
}
