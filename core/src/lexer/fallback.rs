//! What stands where a soft token is refused, as far as that is the same for all its matches.
//! Then the text need not be scanned again.

use super::{DEAD, Lexer};
use sentential_format::lexicon::Fallback;

/// What all texts that lead to a state have in common. Each field is `None` if they differ in it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Past {
    /// In bytes.
    length: Option<usize>,
    /// The longest match of a shorter text that cannot be refused: its pattern and length.
    hard: Option<Option<(usize, usize)>>,
    /// The one soft pattern that has matched since then, if any has.
    soft: Option<Option<usize>>,
}

impl Past {
    fn join(self, other: Self) -> Self {
        Self {
            length: self.length.filter(|_| self.length == other.length),
            hard: self.hard.filter(|_| self.hard == other.hard),
            soft: match (self.soft, other.soft) {
                (Some(None), soft) | (soft, Some(None)) => soft,
                (one, other) => one.filter(|_| one == other),
            },
        }
    }
}

impl Lexer {
    /// By token. One that is not soft has [`Fallback::Nothing`].
    pub fn fallbacks(&self) -> Vec<Fallback> {
        let patterns = &self.definition.patterns;
        let mut fallbacks = vec![None; self.placeholders.len()];
        if patterns.iter().any(|pattern| pattern.is_refusable()) {
            for (state, past) in self.pasts().into_iter().enumerate() {
                if let (Some(past), Some(&best)) = (past, self.dfa.candidates[state].first())
                    && let Some(token) = patterns[best].token.filter(|_| patterns[best].soft)
                {
                    let (found, known) =
                        (self.fallback(state, past), &mut fallbacks[token.index()]);
                    let agrees = known.is_none_or(|known| known == found);
                    *known = Some(if agrees { found } else { Fallback::Unknown });
                }
            }
        }
        fallbacks.into_iter().map(|known| known.unwrap_or(Fallback::Nothing)).collect()
    }

    /// That of the soft pattern that is best in `state`.
    fn fallback(&self, state: usize, past: Past) -> Fallback {
        let (patterns, candidates) = (&self.definition.patterns, &self.dfa.candidates[state]);
        let soft = &patterns[candidates[0]];
        let is_alone = past.soft.is_some_and(|seen| seen.is_none_or(|it| it == candidates[0]));
        let (next, length) = match (candidates.get(1), past.hard) {
            _ if soft.is_opener() => return Fallback::Unknown,
            (Some(&next), _) => (&patterns[next], 0),
            (None, Some(Some((next, length)))) if is_alone => (&patterns[next], length),
            (None, Some(None)) if is_alone => return Fallback::Nothing,
            _ => return Fallback::Unknown,
        };
        let changes_mode = soft.change.is_some() || next.change.is_some();
        match u16::try_from(length) {
            Ok(length) if !(next.is_refusable() || next.is_opener() || changes_mode) => {
                Fallback::Match { kind: next.token.map(|token| token.index() as u16), length }
            }
            _ => Fallback::Unknown,
        }
    }

    fn pasts(&self) -> Vec<Option<Past>> {
        let mut is_wide = vec![false; self.dfa.class_count];
        self.alphabet.wide_runs().iter().for_each(|run| is_wide[run.1] = true);
        let (mut pasts, mut pending) =
            (vec![None; self.dfa.state_count()], self.dfa.starts.clone());
        for &start in &pending {
            pasts[start] = Some(Past { length: Some(0), hard: Some(None), soft: Some(None) });
        }
        while let Some(state) = pending.pop() {
            let Some(mut past) = pasts[state] else { continue };
            for &pattern in self.dfa.candidates[state].iter().rev() {
                past = if self.definition.patterns[pattern].is_refusable() {
                    past.join(Past { soft: Some(Some(pattern)), ..past })
                } else {
                    let hard = past.length.map(|length| Some((pattern, length)));
                    Past { hard, soft: Some(None), ..past }
                };
            }
            for (class, &target) in self.dfa.row(state).iter().enumerate() {
                let target = usize::from(target);
                if target == DEAD {
                    continue;
                }
                let length = past.length.filter(|_| !is_wide[class]).map(|length| length + 1);
                let arriving = Past { length, ..past };
                let joined = Some(pasts[target].map_or(arriving, |known| known.join(arriving)));
                if std::mem::replace(&mut pasts[target], joined) != joined {
                    pending.push(target);
                }
            }
        }
        pasts
    }
}
