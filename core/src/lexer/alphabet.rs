//! Splits the code points into classes that no pattern tells apart.

use super::expression::Ranges;
use crate::collections::{distinct, order_by_key};

const ASCII_END: u32 = 0x80;
const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;
const CODE_POINT_END: u32 = char::MAX as u32 + 1;

#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Classes are numbered by their first code point, so those of ASCII are below 128.
    pub class_count: usize,
    /// The first code point and the class of each run, in order. One run starts at U+0080.
    pub runs: Vec<(u32, usize)>,
}

impl Alphabet {
    /// The alphabet, and the classes that make up each of `sets`.
    pub(super) fn partition(sets: &[Ranges]) -> (Self, Vec<Vec<usize>>) {
        let firsts = boundaries(sets);
        let covered: Vec<Vec<usize>> = sets.iter().map(|set| covered_runs(set, &firsts)).collect();

        // Each set moves its runs out of their groups, into one new group for each old one.
        let mut groups = vec![0; firsts.len()];
        let mut moves = vec![(usize::MAX, 0)];
        for (set, runs) in covered.iter().enumerate() {
            for &run in runs {
                if moves[groups[run]].0 != set {
                    moves[groups[run]] = (set, moves.len());
                    moves.push((usize::MAX, 0));
                }
                groups[run] = moves[groups[run]].1;
            }
        }

        let mut alphabet = Self { class_count: 0, runs: Vec::with_capacity(firsts.len()) };
        let mut classes = vec![None; moves.len()];
        for (&first, &group) in firsts.iter().zip(&groups) {
            let class = *classes[group].get_or_insert(alphabet.class_count);
            alphabet.class_count = alphabet.class_count.max(class + 1);
            alphabet.runs.push((first, class));
        }
        let classes_of_sets = covered.iter().map(|runs| alphabet.classes_of(runs)).collect();
        (alphabet, classes_of_sets)
    }

    fn classes_of(&self, runs: &[usize]) -> Vec<usize> {
        let mut seen = vec![false; self.class_count];
        let classes = runs.iter().map(|&run| self.runs[run].1);
        classes.filter(|&class| !std::mem::replace(&mut seen[class], true)).collect()
    }

    pub fn class_of(&self, character: char) -> usize {
        self.runs[self.runs.partition_point(|&(first, _)| first <= character.into()) - 1].1
    }

    /// The class of each ASCII character.
    pub fn ascii_classes(&self) -> Vec<usize> {
        (0..0x80_u8).map(|byte| self.class_of(byte.into())).collect()
    }

    /// The runs beyond ASCII.
    pub fn wide_runs(&self) -> &[(u32, usize)] {
        &self.runs[self.runs.partition_point(|&(first, _)| first < ASCII_END)..]
    }

    /// Each class with its most readable character, the most readable first.
    pub(super) fn representatives(&self) -> Vec<(usize, char)> {
        /// Enough to pass the control characters that follow ASCII and reach a letter.
        const TRIED_PER_RUN: u32 = 128;
        let mut best = vec![(u8::MAX, char::MAX); self.class_count];
        for (run, &(first, class)) in self.runs.iter().enumerate() {
            if first >= ASCII_END && best[class].0 <= awkwardness('é') {
                continue;
            }
            let end = self.runs.get(run + 1).map_or(CODE_POINT_END, |next| next.0);
            for character in (first..end.min(first + TRIED_PER_RUN)).filter_map(char::from_u32) {
                best[class] = best[class].min((awkwardness(character), character));
            }
        }
        let classes = order_by_key(&best, |&key| key);
        classes.into_iter().map(|class| (class, best[class].1)).collect()
    }
}

fn awkwardness(character: char) -> u8 {
    match character {
        'a'..='z' => 0,
        '0'..='9' => 1,
        'A'..='Z' => 2,
        '!'..='~' => 3,
        ' ' => 4,
        '\n' => 5,
        _ if character.is_alphanumeric() => 6,
        _ if !character.is_control() => 7,
        _ => 8,
    }
}

/// The code points at which some set starts or stops.
fn boundaries(sets: &[Ranges]) -> Vec<u32> {
    let mut firsts = vec![0, ASCII_END];
    for &(first, last) in sets.iter().flatten() {
        firsts.push(first);
        // No text holds a surrogate, so they must not become a class of their own.
        firsts.push(if last + 1 == SURROGATES.start { SURROGATES.end } else { last + 1 });
    }
    firsts.retain(|&first| first < CODE_POINT_END);
    distinct(firsts)
}

fn covered_runs(set: &Ranges, firsts: &[u32]) -> Vec<usize> {
    let mut runs = Vec::new();
    let mut run = set.first().map_or(0, |range| firsts.partition_point(|&first| first < range.0));
    for &(first, last) in set {
        while run < firsts.len() && firsts[run] <= last {
            if firsts[run] >= first {
                runs.push(run);
            }
            run += 1;
        }
    }
    runs
}
