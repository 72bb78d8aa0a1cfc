//! Assembles the lexer's tables, for the macro, the command and the tests.

use super::{Lexer, Matcher, ModeChange};
use crate::grammar::TokenId;
use sentential_format::gap::Columns;
use sentential_format::kind::Kind;
use sentential_format::lexicon::{Change, Effect, LAID_OUT, Layout, Lexicon, NO_PATTERN, SOFT};
use std::collections::BTreeMap;

/// The fields of the format's [`Lexicon`], owned.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub ascii: Vec<u8>,
    pub runs: Vec<u8>,
    pub class_count: usize,
    pub transitions: Vec<u8>,
    pub starts: Vec<u8>,
    pub accepts: Vec<u8>,
    pub candidates: Vec<u8>,
    pub patterns: Vec<u8>,
    pub tokens: Vec<u8>,
    pub delimiters: Vec<(Vec<u8>, Vec<u8>, bool)>,
    pub placeholders: Vec<Vec<u8>>,
    pub answers: Vec<Vec<Kind>>,
    pub columns: Vec<u8>,
    /// The parts of the layout, which there is if it has a `newline`.
    pub newline: Option<Kind>,
    pub blocks: Option<(Kind, Kind)>,
    pub brackets: Vec<(Kind, Kind)>,
    pub ignore_case: bool,
}

/// The bytes that a literal matches.
pub fn bytes_of(text: &str, is_bytes: bool) -> Vec<u8> {
    if is_bytes { text.chars().map(|byte| byte as u8).collect() } else { text.into() }
}

fn kind(token: TokenId) -> Kind {
    Kind(token.index() as u16)
}

#[inline(always)]
fn push(table: &mut Vec<u8>, value: usize) {
    table.push(value as u8);
    table.push((value >> 8) as u8);
}

impl Tables {
    /// The tables for running a lexer without compiling it. The scanner takes them for constants,
    /// so they are never freed.
    pub fn leak(self) -> &'static Lexicon {
        let delimiters = self.delimiters.into_iter();
        let delimiters =
            delimiters.map(|(open, close, nests)| (&*open.leak(), &*close.leak(), nests));
        let placeholders = self.placeholders.into_iter().map(|text| &*text.leak());
        Box::leak(Box::new(Lexicon {
            ascii: self.ascii.leak(),
            runs: self.runs.leak(),
            class_count: self.class_count,
            transitions: self.transitions.leak(),
            starts: self.starts.leak(),
            accepts: self.accepts.leak(),
            candidates: self.candidates.leak(),
            patterns: self.patterns.leak(),
            tokens: self.tokens.leak(),
            delimiters: Vec::from_iter(delimiters).leak(),
            placeholders: Vec::from_iter(placeholders).leak(),
            answers: Vec::from_iter(self.answers.into_iter().map(|kinds| &*kinds.leak())).leak(),
            columns: Columns(self.columns.leak()),
            layout: self.newline.map(|newline| Layout {
                newline,
                blocks: self.blocks,
                brackets: self.brackets.leak(),
            }),
            ignore_case: self.ignore_case,
        }))
    }
}

impl Lexer {
    pub fn tables(&self) -> Tables {
        let mut tables = Tables {
            ascii: self.alphabet.ascii_classes().into_iter().map(|class| class as u8).collect(),
            class_count: self.dfa.class_count,
            placeholders: self.placeholders.iter().map(|text| self.bytes(text)).collect(),
            answers: self.families().map(|it| it.1.iter().copied().map(kind).collect()).collect(),
            columns: self.columns(),
            ignore_case: self.definition.ignore_case,
            ..Tables::default()
        };
        for &(first, class) in self.alphabet.wide_runs() {
            tables.runs.extend(first.to_le_bytes());
            push(&mut tables.runs, class);
        }
        for &target in &self.dfa.transitions {
            push(&mut tables.transitions, target as usize);
        }
        for &start in &self.dfa.starts {
            push(&mut tables.starts, start);
        }
        if let Some(layout) = &self.definition.layout {
            let kinds = |&(first, second): &(TokenId, TokenId)| (kind(first), kind(second));
            tables.newline = Some(kind(layout.newline));
            tables.blocks = layout.blocks.as_ref().map(kinds);
            tables.brackets = layout.brackets.iter().map(kinds).collect();
        }
        self.pack_candidates(&mut tables);
        self.pack_patterns(&mut tables);
        tables
    }

    /// The format's [`Columns`], for the tokens and for the undecided kinds.
    fn columns(&self) -> Vec<u8> {
        let columns = &self.definition.columns;
        if columns.is_plain() {
            return Vec::new();
        }
        let mut kinds = columns.0.clone();
        for (undecided, family) in self.families() {
            let after = |gap: usize| {
                self.families()
                    .find(|other| other.1[0] == columns.by_gap(family[0])[gap])
                    .map_or(undecided, |other| other.0)
            };
            kinds.push([0, 1, 2].map(after));
        }
        crate::grammar::Columns(kinds).encode()
    }

    fn bytes(&self, text: &str) -> Vec<u8> {
        bytes_of(text, self.definition.is_bytes)
    }

    fn pack_candidates(&self, tables: &mut Tables) {
        let mut offsets = BTreeMap::new();
        // The dead state comes first, so the empty list is at offset zero.
        for candidates in &self.dfa.candidates {
            let offset = *offsets.entry(candidates).or_insert_with(|| {
                let offset = tables.candidates.len() as u32 / 2;
                for &pattern in candidates.iter().chain(&[NO_PATTERN.into()]) {
                    push(&mut tables.candidates, pattern);
                }
                offset
            });
            tables.accepts.extend(offset.to_le_bytes());
        }
    }

    fn pack_patterns(&self, tables: &mut Tables) {
        let mut tokens = vec![[0, 0]; self.placeholders.len()];
        for pattern in &self.definition.patterns {
            let mut delimiter = None;
            if let Matcher::Delimited { open, close, nested } = &pattern.matcher {
                delimiter = Some(tables.delimiters.len() as u16);
                tables.delimiters.push((self.bytes(open), self.bytes(close), *nested));
            }
            let change = match pattern.change {
                None => Change::Stay,
                Some(ModeChange::Pop) => Change::Pop,
                Some(ModeChange::Switch(mode)) => Change::Switch(mode as u16),
                Some(ModeChange::Push(mode)) => Change::Push(mode as u16),
            };
            let [action, scanner, guard] = [pattern.action, pattern.scanner, pattern.guard]
                .map(|it| it.map(|index| index as u16));
            let kind = pattern.token.map(kind).or(action.map(Kind::acting_skip));
            for field in (Effect { kind, change, delimiter, scanner, guard }).encode() {
                push(&mut tables.patterns, field.into());
            }
            if let Some(token) = pattern.token {
                self.tokens_of(token)
                    .iter()
                    .for_each(|it| tokens[it.index()] = [0, change.encode()]);
                tokens[token.index()] = [if pattern.soft { SOFT } else { 0 }, change.encode()];
            }
        }
        if let Some(layout) = &self.definition.layout {
            for (index, [flags, _]) in tokens.iter_mut().enumerate() {
                *flags |= if layout.names(TokenId::new(index)) { LAID_OUT } else { 0 };
            }
        }
        for (token, fallback) in tokens.into_iter().zip(self.fallbacks()) {
            for field in token.into_iter().chain(fallback.encode()) {
                push(&mut tables.tokens, field.into());
            }
        }
    }
}
