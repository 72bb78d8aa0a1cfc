//! Seeded edits of whole tokens.

use std::ops::Range;

/// The text with `count` tokens deleted, inserted or replaced, each anywhere in it. New tokens are
/// drawn from the text's own, and so are as common as they are in real code.
pub fn edit(rng: &mut fastrand::Rng, text: &str, tokens: &[Range<usize>], count: usize) -> String {
    let mut places = rng.choose_multiple(tokens.iter().cloned(), count);
    places.sort_by_key(|place| std::cmp::Reverse(place.start));
    let mut edited = text.to_owned();
    for place in places {
        // Blanks keep the neighbours from running together.
        let other = format!(" {} ", &text[tokens[rng.usize(..tokens.len())].clone()]);
        match rng.u8(..3) {
            0 => edited.replace_range(place, " "),
            1 => edited.replace_range(place, &other),
            _ => edited.insert_str(place.start, &other),
        }
    }
    edited
}
