//! Faults that show once the patterns are in one automaton.

use super::nfa::Nfa;
use super::samples::Samples;
use super::{Alphabet, Definition, Dfa, Matcher, Pattern};
use crate::diagnostic::Diagnostic;

/// The most characters of a sample text in a message.
const MAX_SHOWN: usize = 60;

/// The ranked `candidates` that can win: up to the first that nothing can refuse.
pub fn contenders<'a>(definition: &Definition, candidates: &'a [usize]) -> &'a [usize] {
    let firm = candidates.iter().position(|&index| !definition.patterns[index].is_refusable());
    firm.map_or(candidates, |firm| &candidates[..=firm])
}

/// What becomes of a pattern among the others.
#[derive(Clone, Copy, Default)]
struct Fate {
    wins: bool,
    /// A pattern of the same rank, and the first state where both match.
    tie: Option<(usize, usize)>,
    /// A better pattern, and the first state where it wins over this one.
    loss: Option<(usize, usize)>,
}

/// Reports patterns that overlap, and those that can never win.
pub fn rivals(
    definition: &Definition,
    nfa: &Nfa,
    dfa: &Dfa,
    samples: &Samples,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let patterns = &definition.patterns;
    let mut fates = vec![Fate::default(); patterns.len()];
    for &state in &samples.order {
        let candidates = &dfa.candidates[state];
        let contenders = contenders(definition, candidates).len();
        for (place, &index) in candidates.iter().enumerate() {
            let (pattern, fate) = (&patterns[index], &mut fates[index]);
            if place < contenders || pattern.is_spelling_of(&patterns[candidates[contenders - 1]]) {
                fate.wins = true;
            } else if patterns[candidates[place - 1]].rank() == pattern.rank()
                && !pattern.is_refusable()
                && !pattern.is_spelling_of(&patterns[candidates[place - 1]])
            {
                fate.tie.get_or_insert((candidates[place - 1], state));
            } else {
                fate.loss.get_or_insert((candidates[contenders - 1], state));
            }
        }
    }

    for (index, (pattern, fate)) in patterns.iter().zip(fates).enumerate() {
        let with_text = |(rival, state): (usize, usize)| (&patterns[rival], samples.text(state));
        if let Some((rival, text)) = fate.tie.map(with_text) {
            diagnostics.push(overlap(pattern, rival, &text));
        } else if !fate.wins && nfa.entries[index].is_some() && !pattern.modes.is_empty() {
            diagnostics.push(match fate.loss.map(with_text) {
                Some((rival, text)) => shadowed(pattern, rival, &text),
                None => unmatched(pattern, definition),
            });
        }
    }
}

fn overlap(pattern: &Pattern, rival: &Pattern, text: &str) -> Diagnostic {
    let (name, text) = (&pattern.name, quoted(text));
    let priority = pattern.priority.saturating_add(1);
    Diagnostic::error(pattern.site, format!("{name} and {} both match {text}", rival.name))
        .label(rival.site, format!("{} also matches {text}", rival.name))
        .help(format!(
            "put `#[priority({priority})]` on the declaration of the one that should win, \
             give it a guard (`if function`), or change one so that no text matches both"
        ))
}

fn shadowed(pattern: &Pattern, rival: &Pattern, text: &str) -> Diagnostic {
    let (name, text) = (&pattern.name, quoted(text));
    let priority = i64::from(rival.priority) + i64::from(pattern.is_regex());
    Diagnostic::error(pattern.site, format!("{name} can never win"))
        .note(format!(
            "every text that it matches is read as something else: {text} is {}",
            rival.name
        ))
        .help(format!("remove it, or declare it with `#[priority({priority})]`"))
}

fn unmatched(pattern: &Pattern, definition: &Definition) -> Diagnostic {
    let error = Diagnostic::error(pattern.site, format!("{} can never win", pattern.name));
    let is_delimited = |other: &Pattern| matches!(other.matcher, Matcher::Delimited { .. });
    if definition.patterns.iter().any(is_delimited) {
        error
            .note("it matches no text, or only texts that start with the opener of a `..` pattern")
            .help("to go on past an opener, it needs a higher `#[priority]` than that pattern")
    } else {
        error.note("it matches no text")
    }
}

fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(MAX_SHOWN).collect();
    format!("{shown:?}{}", if shown.len() < text.len() { "..." } else { "" })
}

/// Reports placeholders that their token does not match, as its action may rely on the pattern.
pub fn placeholders(
    definition: &Definition,
    nfa: &Nfa,
    dfa: &Dfa,
    alphabet: &Alphabet,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for (index, pattern) in definition.patterns.iter().enumerate() {
        let (Some((text, site)), Some(&mode), Some(_)) =
            (&pattern.placeholder, pattern.modes.first(), nfa.entries[index])
        else {
            continue;
        };
        let (mut state, mut matches) = (dfa.starts[mode], false);
        for (offset, character) in text.char_indices() {
            state = dfa.row(state)[alphabet.class_of(character)].into();
            let rest = &text[offset + character.len_utf8()..];
            matches |= dfa.candidates[state].iter().any(|&found| {
                let spelling = &definition.patterns[found];
                (found == index || spelling.is_spelling_of(pattern))
                    && can_end_with(spelling, rest, definition.ignore_case)
            });
        }
        if !matches {
            let message =
                format!("{} does not match its placeholder {}", pattern.name, quoted(text));
            diagnostics.push(
                Diagnostic::error(*site, message)
                    .note("recovery gives this text to actions as if it had been read"),
            );
        }
    }
}

/// Whether `rest` can be what follows the automaton's part of a match.
fn can_end_with(pattern: &Pattern, rest: &str, ignore_case: bool) -> bool {
    match &pattern.matcher {
        _ if pattern.scanner.is_some() => true,
        Matcher::Delimited { close, .. } if ignore_case => {
            rest.to_lowercase().ends_with(&close.to_lowercase())
        }
        Matcher::Delimited { close, .. } => rest.ends_with(close),
        Matcher::Literal(_) | Matcher::Regex(_) => rest.is_empty(),
    }
}
