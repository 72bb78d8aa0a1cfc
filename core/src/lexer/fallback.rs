//! What stands where a soft token is refused, as far as that is the same for all its matches.
//! Then the text need not be scanned again.

use super::{DEAD, Kind, Lexer, Pattern};
use sentential_format::lexicon::Fallback;

/// What all texts that lead to a state have in common. Each field is `None` if they differ in it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Past {
    /// In bytes.
    length: Option<usize>,
    /// The longest match of a shorter text that cannot be refused: its pattern and length.
    hard: Option<Option<(usize, usize)>>,
    /// The most bytes that such a match has, if each text has one.
    longest_hard: Option<usize>,
    /// The one refusable pattern that has matched since then, if any has.
    soft: Option<Option<usize>>,
}

impl Past {
    fn join(self, other: Self) -> Self {
        Self {
            length: self.length.filter(|_| self.length == other.length),
            hard: self.hard.filter(|_| self.hard == other.hard),
            longest_hard: self
                .longest_hard
                .zip(other.longest_hard)
                .map(|(one, other)| one.max(other)),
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
        if patterns.iter().any(|pattern| pattern.is_soft_token()) {
            for (candidates, past) in self.dfa.candidates.iter().zip(self.pasts()) {
                let Some(past) = past else { continue };
                // Where guards fail, a later candidate is the best.
                let guarded = candidates.iter().take_while(|&&it| patterns[it].guard.is_some());
                for place in 0..candidates.len().min(guarded.count() + 1) {
                    let best = &patterns[candidates[place]];
                    let Some(token) = best.token.filter(|_| best.soft) else { continue };
                    let (found, known) =
                        (self.fallback(&candidates[place..], past), &mut fallbacks[token.index()]);
                    *known = Some(match (known.unwrap_or(found), found) {
                        (Fallback::Within(one), Fallback::Within(other)) => {
                            Fallback::Within(one.max(other))
                        }
                        (known, found) if known == found => found,
                        _ => Fallback::Unknown,
                    });
                }
            }
        }
        fallbacks.into_iter().map(|known| known.unwrap_or(Fallback::Nothing)).collect()
    }

    /// That of the soft pattern that is the first of `candidates`.
    fn fallback(&self, candidates: &[usize], past: Past) -> Fallback {
        let (patterns, layout) = (&self.definition.patterns, self.definition.layout.as_ref());
        let soft = &patterns[candidates[0]];
        let is_alone = past.soft.is_some_and(|seen| seen.is_none_or(|it| it == candidates[0]));
        let (next, length) = match (candidates.get(1), past.hard) {
            _ if soft.is_opener() => return Fallback::Unknown,
            (Some(&next), _) => (&patterns[next], 0),
            (None, Some(Some((next, length)))) if is_alone => (&patterns[next], length),
            (None, Some(None)) if is_alone => return Fallback::Nothing,
            (None, None) if is_alone => {
                let length = past.longest_hard.and_then(|it| u16::try_from(it).ok());
                return length.map_or(Fallback::Unknown, Fallback::Within);
            }
            _ => return Fallback::Unknown,
        };
        let has_effect = |pattern: &Pattern| {
            let is_laid_out =
                layout.is_some_and(|it| pattern.token.is_none_or(|token| it.names(token)));
            pattern.change.is_some() || pattern.action.is_some() || is_laid_out
        };
        match u16::try_from(length) {
            Ok(length)
                if !(next.is_refusable()
                    || next.is_opener()
                    || has_effect(soft)
                    || has_effect(next)) =>
            {
                Fallback::Match { kind: next.token.map(|token| Kind(token.index() as u16)), length }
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
            pasts[start] = Some(Past {
                length: Some(0),
                hard: Some(None),
                longest_hard: None,
                soft: Some(None),
            });
        }
        while let Some(state) = pending.pop() {
            let Some(mut past) = pasts[state] else { continue };
            for &pattern in self.dfa.candidates[state].iter().rev() {
                past = if self.definition.patterns[pattern].is_refusable() {
                    past.join(Past { soft: Some(Some(pattern)), ..past })
                } else {
                    let hard = past.length.map(|length| Some((pattern, length)));
                    Past { hard, longest_hard: past.length, soft: Some(None), ..past }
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
