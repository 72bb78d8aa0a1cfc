//! Seeded edits of whole tokens.

use fastrand::Rng;
use std::ops::Range;

/// A stretch of a text, and what takes its place.
#[derive(Clone, Debug)]
pub struct Edit {
    pub place: Range<usize>,
    pub text: String,
}

impl Edit {
    /// Deletes or replaces the token at `place`, or inserts one before it. A new token is drawn from
    /// the text's own, and so is as common as it is in real code.
    pub fn any(rng: &mut Rng, text: &str, tokens: &[Range<usize>], place: Range<usize>) -> Self {
        // Blanks keep the neighbours from running together.
        let other = format!(" {} ", &text[tokens[rng.usize(..tokens.len())].clone()]);
        match rng.u8(..3) {
            0 => Self::deleting(place),
            1 => Self { place, text: other },
            _ => Self { place: place.start..place.start, text: other },
        }
    }

    pub fn deleting(place: Range<usize>) -> Self {
        Self { place, text: " ".into() }
    }

    pub fn doubling(text: &str, place: Range<usize>) -> Self {
        Self { place: place.end..place.end, text: format!(" {}", &text[place]) }
    }

    /// Keeps the indentation, where that is syntax and the edit is at the start of a line.
    pub fn flush(self, text: &str) -> Self {
        let before = text[..self.place.start].trim_end_matches([' ', '\t']);
        if !before.is_empty() && !before.ends_with('\n') {
            return self;
        }
        let end = text.len() - text[self.place.end..].trim_start_matches(' ').len();
        Self { place: self.place.start..end, text: self.text.trim_start().into() }
    }
}

/// The edits must not overlap.
pub fn apply(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|edit| std::cmp::Reverse(edit.place.start));
    let mut edited = text.to_owned();
    edits.into_iter().for_each(|edit| edited.replace_range(edit.place, &edit.text));
    edited
}

/// The text with `count` edits, each anywhere in it.
pub fn edit(rng: &mut Rng, text: &str, tokens: &[Range<usize>], count: usize) -> String {
    let mut places = rng.choose_multiple(tokens.iter().cloned(), count);
    places.sort_by_key(|place| std::cmp::Reverse(place.start));
    apply(text, places.into_iter().map(|place| Edit::any(rng, text, tokens, place)).collect())
}
