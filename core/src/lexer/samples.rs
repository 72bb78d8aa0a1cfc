//! A shortest, readable text that leads to each state.

use super::{Alphabet, DEAD, Definition, Dfa, Matcher};

pub struct Samples {
    /// The live states, those with shorter and more readable texts first.
    pub order: Vec<usize>,
    /// For each state but a start, the state before it and the character between them.
    steps: Vec<Option<(usize, char)>>,
}

impl Samples {
    pub fn find(dfa: &Dfa, alphabet: &Alphabet) -> Self {
        let representatives = alphabet.representatives();
        let mut samples = Self { order: Vec::new(), steps: vec![None; dfa.state_count()] };
        let mut seen = vec![false; dfa.state_count()];
        seen[DEAD] = true;
        for &start in &dfa.starts {
            if !std::mem::replace(&mut seen[start], true) {
                samples.order.push(start);
            }
        }
        let mut done = 0;
        while let Some(&state) = samples.order.get(done) {
            let row = dfa.row(state);
            for &(class, character) in &representatives {
                let target = row[class] as usize;
                if !seen[target] {
                    seen[target] = true;
                    samples.steps[target] = Some((state, character));
                    samples.order.push(target);
                }
            }
            done += 1;
        }
        samples
    }

    pub fn text(&self, mut state: usize) -> String {
        let mut reversed = Vec::new();
        while let Some((previous, character)) = self.steps[state] {
            reversed.push(character);
            state = previous;
        }
        reversed.into_iter().rev().collect()
    }

    /// For each token, the user's placeholder, or else a shortest text that lexes as the token.
    pub fn placeholders(
        &self,
        definition: &Definition,
        dfa: &Dfa,
        token_count: usize,
    ) -> Vec<String> {
        // A state where the pattern wins outright is better than one where a soft token must yield.
        let mut best = vec![(usize::MAX, DEAD); definition.patterns.len()];
        for &state in &self.order {
            for (rank, &pattern) in dfa.candidates[state].iter().enumerate() {
                if rank < best[pattern].0 {
                    best[pattern] = (rank, state);
                }
            }
        }
        let mut placeholders = vec![String::new(); token_count];
        for (pattern, &(_, state)) in definition.patterns.iter().zip(&best).rev() {
            let Some(token) = pattern.token else { continue };
            placeholders[token.index()] = match (&pattern.placeholder, &pattern.matcher) {
                (Some((text, _)), _) | (None, Matcher::Literal(text)) => text.clone(),
                (None, Matcher::Delimited { open, close, .. }) => format!("{open}{close}"),
                (None, Matcher::Regex(_)) => self.text(state),
            };
        }
        placeholders
    }
}
