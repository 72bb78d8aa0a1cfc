//! The lexer as plain data. The runtime's `Lexicon` borrows these fields and gives their layout.

use super::{Lexer, Matcher, ModeChange, Pattern};
use crate::collections::SortedMap;

/// Ends a list of candidates.
const NO_PATTERN: usize = 0xFFFF;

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
    pub delimiters: Vec<(String, String, bool)>,
    pub placeholders: Vec<String>,
    pub ignore_case: bool,
}

#[inline(always)]
fn push(table: &mut Vec<u8>, value: usize) {
    table.push(value as u8);
    table.push((value >> 8) as u8);
}

fn change(pattern: &Pattern) -> usize {
    match pattern.change {
        None => 0,
        Some(ModeChange::Pop) => 1,
        Some(ModeChange::Push(mode)) => 2 + mode,
    }
}

impl Lexer {
    pub fn tables(&self) -> Tables {
        let mut tables = Tables {
            ascii: self.alphabet.ascii_classes().into_iter().map(|class| class as u8).collect(),
            class_count: self.dfa.class_count,
            placeholders: self.placeholders.clone(),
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
        self.pack_candidates(&mut tables);
        self.pack_patterns(&mut tables);
        tables
    }

    fn pack_candidates(&self, tables: &mut Tables) {
        let mut offsets = SortedMap::default();
        // The dead state comes first, so the empty list is at offset zero.
        for candidates in &self.dfa.candidates {
            let offset = *offsets.get_or_insert_with(candidates, || {
                let offset = tables.candidates.len() as u32 / 2;
                for &pattern in candidates.iter().chain(&[NO_PATTERN]) {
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
            let mut delimiter = 0;
            if let Matcher::Delimited { open, close, nested } = &pattern.matcher {
                tables.delimiters.push((open.clone(), close.clone(), *nested));
                delimiter = tables.delimiters.len();
            }
            let kind = pattern.token.map_or(0, |token| token.index());
            let scanner = pattern.scanner.map_or(0, |scanner| scanner + 1);
            for field in [kind, change(pattern), delimiter, scanner] {
                push(&mut tables.patterns, field);
            }
            if pattern.token.is_some() {
                tokens[kind] = [usize::from(pattern.soft), change(pattern)];
            }
        }
        for &field in tokens.as_flattened() {
            push(&mut tables.tokens, field);
        }
    }
}
