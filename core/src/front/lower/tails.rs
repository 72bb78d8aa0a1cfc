//! Makes each tail run to the end of its arm.
//!
//! A tail stands for the many ways to finish a sequence, and is never empty. If it is reduced only
//! where its arm ends, an LR parser decides nothing earlier than with all of them written out. But
//! a sequence in a group or an inline rule has more behind it. So a tail becomes a rule only once
//! the whole arm is known, and takes in the symbols after it and the precedence around it.

use super::sequence::MAX_SEQUENCE_SIZE;
use super::variant::{Settings, Variant};
use super::{Call, Lowering, Value};
use crate::diagnostic::Site;
use crate::diagnostic::origins::RuleKind;
use crate::grammar::{RuleId, Symbol};
use proc_macro2::TokenStream;
use quote::quote;

/// What all the tails of one arm may be written out to.
const MAX_TAILS_SIZE: usize = 2 * MAX_SEQUENCE_SIZE;

/// Where tails end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TailEnd {
    Arm,
    /// Smaller, but a cause of conflicts that the grammar as written does not have.
    Sequence,
}

pub(super) struct Tail {
    /// Each has a value for each of `types`.
    variants: Vec<Variant>,
    types: Vec<TokenStream>,
    has_calls: bool,
    /// The rule that was made of it for each arm and rest of that arm.
    rules: Vec<(Site, Variant, RuleId)>,
}

impl Tail {
    pub fn rules(&self) -> impl Iterator<Item = RuleId> {
        self.rules.iter().map(|&(.., rule)| rule)
    }
}

impl Lowering<'_> {
    /// `rule` gets no productions, and marks the tail's place until its arm is complete.
    pub(super) fn defer_tail(
        &mut self,
        rule: RuleId,
        variants: Vec<Variant>,
        types: Vec<TokenStream>,
    ) {
        let has_calls = variants.iter().any(|variant| {
            !variant.calls.is_empty() || self.tails_of(variant).any(|(_, tail)| tail.has_calls)
        });
        self.tails.insert(rule, Tail { variants, types, has_calls, rules: Vec::new() });
    }

    /// The productions of an arm of `rule` and of its tails, unless they are too large.
    pub(super) fn close_tails(
        &mut self,
        rule: RuleId,
        site: Site,
        variants: Vec<Variant>,
    ) -> Option<Vec<(RuleId, Variant)>> {
        let mut open: Vec<(RuleId, Variant)> =
            variants.into_iter().rev().map(|it| (rule, it)).collect();
        let (mut closed, mut size) = (Vec::new(), 0);
        while let Some((rule, variant)) = open.pop() {
            let Some((position, tail)) = self.tails_of(&variant).next() else {
                closed.push((rule, variant));
                continue;
            };
            // A tail's inlined actions would run before those to their left.
            let breaks_order = self
                .tails_of(&variant)
                .any(|(at, tail)| tail.has_calls && calls_before(&variant, at) > 0);
            let known = open.len();
            if breaks_order {
                open.extend(
                    tail.variants.iter().rev().map(|way| (rule, splice(&variant, position, way))),
                );
            }
            self.out.has_extended_tails |= breaks_order || position + 1 < variant.symbols.len();
            if !breaks_order {
                closed.push((rule, self.cut_at_tail(variant, position, site, &mut open)));
            }
            size += open[known..].iter().map(|(_, variant)| variant.size()).sum::<usize>();
            if size > MAX_TAILS_SIZE && self.out.has_extended_tails {
                return None;
            }
        }
        Some(closed)
    }

    fn tails_of<'a>(&'a self, variant: &'a Variant) -> impl Iterator<Item = (usize, &'a Tail)> {
        variant.symbols.iter().enumerate().filter_map(|(position, symbol)| match symbol {
            Symbol::Rule(rule) => Some((position, self.tails.get(rule)?)),
            Symbol::Token(_) => None,
        })
    }

    /// Moves the symbols from the tail at `position` on into a rule, whose productions join `open`.
    fn cut_at_tail(
        &mut self,
        mut head: Variant,
        position: usize,
        site: Site,
        open: &mut Vec<(RuleId, Variant)>,
    ) -> Variant {
        let (rest, types) = self.take_rest(&mut head, position);
        let Symbol::Rule(marker) = rest.symbols[0] else { unreachable!("a tail is a rule") };
        let known = self.tails[&marker].rules.iter().find(|(at, it, _)| *at == site && *it == rest);
        let rule = known.map(|&(.., rule)| rule).unwrap_or_else(|| {
            let names: Vec<&str> =
                rest.symbols.iter().map(|&it| self.out.grammar.name(it)).collect();
            let name = if let [only] = names[..] {
                only.to_owned()
            } else {
                format!("({})", names.join(" "))
            };
            let rule = self.add_rule(name, site, RuleKind::Tail, quote!((#(#types,)*)));
            let tail = &mut self.tails[&marker];
            open.extend(tail.variants.iter().rev().map(|way| (rule, splice(&rest, 0, way))));
            tail.rules.push((site, rest, rule));
            rule
        });
        head.symbols.push(rule.into());
        head
    }

    /// Splits off the symbols from `position` on. They give a tuple of all that `head` wants of
    /// them, whose types come with it.
    fn take_rest(&self, head: &mut Variant, position: usize) -> (Variant, Vec<TokenStream>) {
        let symbols = head.symbols.split_off(position);
        let (mut fields, mut types) = (Vec::new(), Vec::new());
        let mut hand_up = |value: Value, ty: TokenStream| {
            fields.push(value);
            types.push(ty);
            Value::Field { symbol: position, field: fields.len() - 1 }
        };
        for call in head.calls.iter_mut().filter(|it| !self.out.actions[it.action.0].fallible) {
            call.span = Value::Span(0..0);
        }
        let runtime = &self.spec.parser.runtime;
        head.change_leaves(&mut |leaf| {
            *leaf = match *leaf {
                Value::Symbol(at) if at >= position => hand_up(
                    Value::Symbol(at - position),
                    self.out.type_of(symbols[at - position]).clone(),
                ),
                Value::Field { symbol: at, field } if at >= position => {
                    let Symbol::Rule(rule) = symbols[at - position] else { return };
                    let types = self
                        .tails
                        .get(&rule)
                        .map_or_else(|| &self.list_fields[&rule], |tail| &tail.types);
                    hand_up(Value::Field { symbol: at - position, field }, types[field].clone())
                }
                Value::Span(ref range) if range.end > position => {
                    let whole = Value::Span(range.start..position + 1);
                    let inner =
                        Value::Span(range.start.saturating_sub(position)..range.end - position);
                    match (range.start <= position, range.end == position + symbols.len()) {
                        (true, true) => whole,
                        (true, false) => {
                            Value::Joined(Box::new([whole, hand_up(inner, quote!(#runtime::Span))]))
                        }
                        (false, _) => hand_up(inner, quote!(#runtime::Span)),
                    }
                }
                _ => return,
            }
        });
        // Heads that differ only in tokens without a precedence can share their tail.
        let precedence_end = head.precedence_end.saturating_sub(position);
        let matters =
            |token: &_| precedence_end > 0 || self.out.grammar.precedence(*token).is_some();
        let precedence_token = head.settings.precedence_token.filter(matters);
        let mut marks = head.marks.split_off(marks_up_to(head, position));
        marks.iter_mut().for_each(|mark| mark.0 -= position);
        let restrictions =
            head.restrictions.extract_if(.., |it| it.symbols.start > position).collect();
        head.move_restrictions(|at| at.min(position + 1));
        let mut rest = Variant {
            symbols,
            calls: Vec::new(),
            values: vec![Value::Tuple(fields)],
            settings: Settings { precedence_token, ..head.settings },
            precedence_end: precedence_token.map_or(0, |_| precedence_end),
            weight: 0,
            catches: head.catches,
            marks,
            restrictions,
        };
        rest.move_restrictions(|at| at - position);
        (rest, types)
    }
}

/// How many of its calls, which are in order, are over before the symbol at `position`.
fn calls_before(variant: &Variant, position: usize) -> usize {
    let is_over = |call: &&Call| matches!(&call.span, Value::Span(range) if range.end <= position);
    variant.calls.iter().take_while(is_over).count()
}

/// How many of its marks lie in front of the symbol at `position`.
fn marks_up_to(variant: &Variant, position: usize) -> usize {
    variant.marks.partition_point(|mark| mark.0 <= position)
}

/// `outer` with `way` in the place of the tail at `position`.
fn splice(outer: &Variant, position: usize, way: &Variant) -> Variant {
    let (mut result, mut way) = (outer.clone(), way.clone());
    let (first_call, added) = (calls_before(outer, position), way.symbols.len() - 1);
    way.move_right(position, first_call);
    let shifted = |at: usize| if at > position { at + added } else { at };
    result.change_leaves(&mut |leaf| match leaf {
        Value::Field { symbol, field } if *symbol == position => *leaf = way.values[*field].clone(),
        Value::Symbol(symbol) | Value::Field { symbol, .. } => *symbol = shifted(*symbol),
        Value::Span(range) => *range = shifted(range.start)..shifted(range.end),
        Value::Returned(call) if *call >= first_call => *call += way.calls.len(),
        _ => {}
    });
    result.precedence_end = shifted(outer.precedence_end);
    let is_overridden =
        outer.settings.precedence_token.is_some() && outer.precedence_end > position;
    if way.settings.precedence_token.is_some() && !is_overridden {
        result.settings.precedence_token = way.settings.precedence_token;
        result.precedence_end = way.precedence_end;
    }
    if position + 1 == outer.symbols.len() {
        result.settings.prefer = outer.settings.prefer.or(way.settings.prefer);
        result.settings.fork = outer.settings.fork.or(way.settings.fork);
    }
    result.weight = outer.weight.saturating_add(way.weight);
    result.catches |= way.catches;
    let first_mark = marks_up_to(outer, position);
    result.marks.iter_mut().for_each(|mark| mark.0 = shifted(mark.0));
    result.move_restrictions(shifted);
    result.restrictions.extend(way.restrictions);
    result.marks.splice(first_mark..first_mark, way.marks);
    result.symbols.splice(position..=position, way.symbols);
    result.calls.splice(first_call..first_call, way.calls);
    result
}
