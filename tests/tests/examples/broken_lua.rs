//! Seeded damage to Lua text.

use fastrand::Rng;

const WORDS: &str = r#"and break do else elseif end for function goto if in local nil not or repeat
    return then until while x 1 0x 1e .5 + - ^ # ~ << == <= < > = ( ) { } [ ] :: ; : , . .. ...
    " ' "s" \ [[ ]] [=[ -- --[[ <const> $ é"#;

/// Deletes, inserts, replaces or swaps words at one to three places. The result may still be Lua.
pub fn damage(text: &str, random: &mut Rng) -> String {
    let words: Vec<&str> = WORDS.split_whitespace().collect();
    let mut pieces = pieces(text);
    for _ in 0..random.u32(1..=3) {
        let [here, there] = [(); 2].map(|()| random.usize(..pieces.len()));
        let word = words[random.usize(..words.len())];
        match random.u32(0..4) {
            0 => pieces[here] = "",
            1 => pieces[here] = word,
            2 => drop(pieces.splice(here..here, [" ", word, " "])),
            _ => pieces.swap(here, there),
        }
    }
    pieces.concat()
}

/// Words and single marks, each with the blanks after it. This is not the parser's own idea of a
/// token, so the damage also falls inside strings, numerals and operators.
fn pieces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|letter: char| !letter.is_alphanumeric()).unwrap_or(rest.len());
        let after = rest[word.max(first.len_utf8())..].trim_start();
        pieces.push(&rest[..rest.len() - after.len()]);
        rest = after;
    }
    pieces
}

/// Up to `most` of the alphabet's blank-separated parts, in random order.
pub fn jumble(alphabet: &str, most: usize, random: &mut Rng) -> String {
    let parts: Vec<&str> = alphabet.split(' ').collect();
    (0..random.usize(1..=most)).map(|_| parts[random.usize(..parts.len())]).collect()
}
