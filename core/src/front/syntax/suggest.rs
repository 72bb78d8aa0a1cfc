//! Guesses at what a misspelled word was meant to be.

/// Longer words are not compared, since that takes quadratic time.
const MAX_WORD_BYTES: usize = 100;

/// The candidate nearest to `word`, if one is near enough to be a likely slip.
pub fn suggest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest(word, &mut candidates.into_iter())
}

fn nearest<'a>(word: &str, candidates: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > MAX_WORD_BYTES {
        return None;
    }
    let lower = word.to_lowercase();
    let limit = (word.len() / 3).max(1).min(word.len().saturating_sub(1));
    let (mut best, mut least) = (None, limit + 1);
    for candidate in candidates {
        if candidate.len().abs_diff(word.len()) <= limit {
            let distance = distance(lower.as_bytes(), candidate.to_lowercase().as_bytes());
            if distance < least {
                (best, least) = (Some(candidate), distance);
            }
        }
    }
    best
}

/// "`a`, `b` or `c`".
pub fn one_of(words: &[&str]) -> String {
    match words {
        [] => String::new(),
        [only] => format!("`{only}`"),
        [most @ .., last] => format!("`{}` or `{last}`", most.join("`, `")),
    }
}

/// Edit distance, where swapping two neighbours is one edit.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let width = b.len() + 1;
    let mut table = vec![0; (a.len() + 1) * width];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            let cell = i * width + j;
            if i == 0 || j == 0 {
                table[cell] = i + j;
                continue;
            }
            let replace = table[cell - width - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replace.min(table[cell - 1] + 1).min(table[cell - width] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(table[cell - 2 * width - 2] + 1);
            }
            table[cell] = best;
        }
    }
    table[table.len() - 1]
}
