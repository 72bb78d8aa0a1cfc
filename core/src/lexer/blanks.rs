//! Finds white space that is meant for a token, and that another pattern swallows.

use super::expression::Sets;
use super::nfa::{Nfa, NfaState};
use super::samples::Samples;
use super::{Alphabet, Definition, Dfa, Pattern};
use crate::diagnostic::Diagnostic;
use std::collections::BTreeMap;

/// A token's shortest texts show the fault if any do.
const TEXTS_TRIED: usize = 8;

/// Errors for the patterns that match line breaks among blanks, which are for `layout` to take.
pub fn taken_from_layout(
    definition: &Definition,
    dfa: &Dfa,
    alphabet: &Alphabet,
) -> Vec<Diagnostic> {
    let Some(layout) = &definition.layout else { return Vec::new() };
    let mut is_seen = vec![[false; 2]; dfa.state_count()];
    let (mut texts, mut done) = (vec![(dfa.starts[0], false, String::new())], 0);
    let mut errors = BTreeMap::new();
    while let Some((state, has_break, text)) = texts.get(done).cloned() {
        for &index in dfa.candidates[state].iter().filter(|_| has_break) {
            let pattern = &definition.patterns[index];
            if pattern.token != Some(layout.newline) {
                errors.entry(index).or_insert_with(|| takes_break(pattern, &text));
            }
        }
        for blank in ['\n', '\r', ' ', '\t', '\x0C'] {
            let target = usize::from(dfa.row(state)[alphabet.class_of(blank)]);
            let has_break = has_break || matches!(blank, '\n' | '\r');
            if !std::mem::replace(&mut is_seen[target][usize::from(has_break)], true) {
                texts.push((target, has_break, format!("{text}{blank}")));
            }
        }
        done += 1;
    }
    errors.into_values().collect()
}

fn takes_break(pattern: &Pattern, text: &str) -> Diagnostic {
    let help = match pattern.token {
        None => r#"leave line breaks out of it, as in `skip r"[ \t]+";`"#,
        Some(_) => "for the end of a line, use the token that `newline` names",
    };
    Diagnostic::error(
        pattern.site,
        format!("{} matches line breaks that `layout` needs", pattern.name),
    )
    .note(format!("it matches {text:?}, which holds nothing but blanks and breaks"))
    .help(help)
}

/// Warns of a token of white space that a skip swallows, as `\s+` does a line break after a blank.
pub fn swallowed(
    definition: &Definition,
    (nfa, sets): (&Nfa, &Sets),
    (dfa, alphabet): (&Dfa, &Alphabet),
    samples: &Samples,
) -> Vec<Diagnostic> {
    let patterns = &definition.patterns;
    let is_checked =
        |token: &Pattern| token.token.is_some() && !token.is_opener() && !token.is_quiet;
    let mut tries_left: Vec<usize> =
        patterns.iter().map(|pattern| if is_checked(pattern) { TEXTS_TRIED } else { 0 }).collect();
    for (node, &owner) in nfa.nodes.iter().zip(&nfa.owners) {
        if matches!(node, NfaState::Read { set, .. } if tries_left[owner] > 0 && !sets.is_white(*set))
        {
            tries_left[owner] = 0;
        }
    }
    let skip_of = |mode: usize, text: &str| {
        let step = |state, character| dfa.row(state)[alphabet.class_of(character)].into();
        let best = &patterns[*dfa.candidates[text.chars().fold(dfa.starts[mode], step)].first()?];
        (best.token.is_none() && !best.is_quiet).then_some(best)
    };
    let mut warnings = Vec::new();
    for &state in &samples.order {
        let Some(&index) = dfa.candidates[state].first().filter(|&&it| tries_left[it] > 0) else {
            continue;
        };
        tries_left[index] -= 1;
        let (token, texts) =
            (&patterns[index], [' ', '\t'].map(|blank| format!("{blank}{}", samples.text(state))));
        let mut cases =
            token.modes.iter().flat_map(|&mode| texts.iter().map(move |text| (mode, text)));
        if let Some((skip, text)) =
            cases.find_map(|(mode, text)| Some((skip_of(mode, text)?, text)))
        {
            tries_left[index] = 0;
            warnings.push(warning(token, skip, text));
        }
    }
    warnings
}

fn warning(token: &Pattern, skip: &Pattern, text: &str) -> Diagnostic {
    let cure = if text.contains(['\n', '\r']) && !token.soft {
        r#"leave line breaks out of the skip, as in `skip r"[ \t]+";`; `layout` can then end each line with a token"#
    } else {
        r#"skip one character at a time, as in `skip r"\s";`"#
    };
    let message = format!("this skip swallows {} when a blank comes before it", token.name);
    Diagnostic::warning(skip.site, message)
        .note(format!("all of {text:?} is skipped, because the longest match wins"))
        .help(cure)
}
