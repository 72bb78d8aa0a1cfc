//! Multiplies out a sequence of terms without letting it blow up.
//!
//! Twenty options can be written out in a million ways. Instead, the sequence is cut into chunks
//! of a few ways each, and every chunk ends in a tail rule for all that follows: see `tails`.

use super::spelling::spell_all;
use super::variant::{Settings, Variant, product};
use super::{Expansion, Lowering, Reported, TailEnd, Value};
use crate::diagnostic::origins::RuleKind;
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::{Term, Variable};
use crate::grammar::Symbol;
use crate::machine::options::Algorithm;
use proc_macro2::TokenStream;
use quote::quote;
use sentential_format::shape::Mark;

/// The ways in which one chunk is written out, where a cut changes nothing.
const CHUNK_WAYS: usize = 16;
/// The same where a tail must be written out several times, or LL must absorb it.
const CAUTIOUS_CHUNK_WAYS: usize = 128;
/// The symbols, values and actions that one sequence may be written out to.
pub(super) const MAX_SEQUENCE_SIZE: usize = 50_000;
/// The same for a whole grammar. PostgreSQL's takes about 20,000.
const MAX_GRAMMAR_SIZE: usize = 1_000_000;

/// A term, and what its sequence wants of it.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    pub term: &'a Term,
    /// Whether its value is wanted, or the values of its variables if it has any.
    pub value: bool,
    pub span: bool,
    /// What it is to the node around it.
    pub field: u16,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    WholeArm,
    Nested,
}

/// The elements from `first` up to the next chunk, multiplied out.
struct Chunk {
    first: usize,
    variants: Vec<Variant>,
}

impl Lowering<'_> {
    /// Each variant has the wanted values and spans, in order. `settings` override the elements'.
    pub(super) fn expand_sequence(
        &mut self,
        elements: &[Element<'_>],
        site: Site,
        settings: Settings,
        position: Position,
    ) -> Expansion {
        let mut chunks = self.cut(elements, site, position)?;
        let Some(mut rest) = chunks.pop() else { return Err(Reported) };
        while let Some(chunk) = chunks.pop() {
            let inherited = shared_settings(&chunk.variants);
            let tail = self.add_tail(&elements[rest.first..], rest.variants, site, |own| {
                settings.or(own).or(inherited)
            })?;
            rest =
                Chunk { first: chunk.first, variants: self.multiply(chunk.variants, tail, site)? };
        }
        for variant in &mut rest.variants {
            variant.enclose(settings);
        }
        Ok(rest.variants)
    }

    fn cut(
        &mut self,
        elements: &[Element<'_>],
        site: Site,
        position: Position,
    ) -> Result<Vec<Chunk>, Reported> {
        let pieces = elements
            .iter()
            .map(|element| self.expand_element(*element))
            .collect::<Result<Vec<_>, _>>()?;
        let has_calls =
            |variants: &[Variant]| variants.iter().any(|variant| !variant.calls.is_empty());
        let last_call = pieces.iter().rposition(|piece| has_calls(piece));
        let mut chunks = Vec::new();
        let mut chunk = Chunk { first: 0, variants: vec![Variant::default()] };
        for (index, piece) in pieces.into_iter().enumerate() {
            let multiplies = chunk.variants.len() > 1 && piece.len() > 1;
            // A tail's inlined actions would run before those to their left.
            let keeps_order = || last_call < Some(index) || !has_calls(&chunk.variants);
            if multiplies
                && chunk.variants.len() * piece.len() > self.chunk_ways(&chunk, position)
                && keeps_order()
            {
                chunks.push(std::mem::replace(&mut chunk, Chunk { first: index, variants: piece }));
            } else {
                chunk.variants = self.multiply(chunk.variants, piece, site)?;
            }
        }
        chunks.push(chunk);
        Ok(chunks)
    }

    fn chunk_ways(&self, chunk: &Chunk, position: Position) -> usize {
        let precedence =
            |variant: &Variant| self.out.grammar.precedence(variant.settings.precedence_token?);
        let varies_in_precedence = chunk
            .variants
            .iter()
            .any(|variant| precedence(variant) != precedence(&chunk.variants[0]));
        // A grammar with `max_depth` may fit the limits on size only with the smaller chunks of LR.
        let is_cut_as_lr = self.spec.options.max_depth.is_some() && self.tail_end == TailEnd::Arm;
        let is_ll = matches!(self.spec.options.algorithm, Algorithm::Ll(_)) && !is_cut_as_lr;
        if varies_in_precedence || is_ll || position == Position::Nested {
            CAUTIOUS_CHUNK_WAYS
        } else {
            CHUNK_WAYS
        }
    }

    fn expand_element(&mut self, element: Element<'_>) -> Expansion {
        let mut variants = self.expand_term(element.term)?;
        for variant in &mut variants {
            variant.mark(Mark::Field(element.field));
            if !element.value {
                variant.values.clear();
            }
            if element.span {
                variant.values.push(Value::Span(0..variant.symbols.len()));
            }
        }
        Ok(variants)
    }

    /// Moves the variants that are not empty into a new rule.
    fn add_tail(
        &mut self,
        elements: &[Element<'_>],
        variants: Vec<Variant>,
        site: Site,
        inherit: impl Fn(Settings) -> Settings,
    ) -> Expansion {
        let (mut kept, mut moved): (Vec<_>, Vec<_>) =
            variants.into_iter().partition(|variant| variant.symbols.is_empty());
        if moved.is_empty() {
            return Ok(kept);
        }
        let types = self.value_types(elements)?;
        let name =
            format!("({})", spell_all(self.spec, elements.iter().map(|element| element.term)));
        let rule = self.add_rule(name, site, RuleKind::Tail, quote!((#(#types,)*)));
        if self.tail_end == TailEnd::Arm {
            self.defer_tail(rule, moved, types.clone());
        } else {
            for variant in &mut moved {
                variant.values = vec![Value::Tuple(std::mem::take(&mut variant.values))];
                variant.settings = inherit(variant.settings);
            }
            self.add_productions(rule, site, Ok(moved));
        }
        let values = (0..types.len()).map(|field| Value::Field { symbol: 0, field }).collect();
        kept.push(Variant { values, ..Variant::single(Symbol::Rule(rule)) });
        Ok(kept)
    }

    /// The types of the values and spans that are wanted of `elements`.
    pub(super) fn value_types(
        &self,
        elements: &[Element<'_>],
    ) -> Result<Vec<TokenStream>, Reported> {
        let runtime = &self.spec.parser.runtime;
        let mut types = Vec::new();
        for element in elements {
            if element.value && element.term.has_variables() {
                types.extend(self.variables(element.term)?.iter().map(Variable::ty));
            } else if element.value {
                types.push(self.spec.term_type(element.term).ok_or(Reported)?);
            }
            if element.span {
                types.push(quote!(#runtime::Span));
            }
        }
        Ok(types)
    }

    fn multiply(&mut self, left: Vec<Variant>, right: Vec<Variant>, site: Site) -> Expansion {
        if self.size > MAX_GRAMMAR_SIZE {
            return Err(Reported);
        }
        let total = |variants: &[Variant]| variants.iter().map(Variant::size).sum::<usize>();
        let size = total(&left)
            .saturating_mul(right.len())
            .saturating_add(total(&right).saturating_mul(left.len()));
        let fault = if size > MAX_SEQUENCE_SIZE {
            format!("written out in place, this takes more than {MAX_SEQUENCE_SIZE} symbols")
        } else {
            self.size += size.saturating_sub(total(&left));
            if self.size <= MAX_GRAMMAR_SIZE {
                return Ok(product(left, right));
            }
            format!("written out in place, the grammar passes {MAX_GRAMMAR_SIZE} symbols here")
        };
        let help =
            "take `#[inline]` off a rule that it uses, or move a part of it to a rule of its own";
        Err(self.report(Diagnostic::error(site, fault).help(help)))
    }
}

/// The precedence that all of a chunk's variants end with, for a tail that has no token.
fn shared_settings(variants: &[Variant]) -> Settings {
    let first = variants.first().and_then(|variant| variant.settings.precedence_token);
    let is_shared = variants.iter().all(|variant| variant.settings.precedence_token == first);
    Settings { precedence_token: first.filter(|_| is_shared), ..Settings::default() }
}
