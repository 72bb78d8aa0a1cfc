//! Quoted tokens, as typewriters, word processors and standards spell them.

use super::classes::numeric_escape;

const SINGLE: &[char] = &['‘', '’', '‚'];
const DOUBLE: &[char] = &['“', '”', '„'];
pub const QUOTES: [char; 9] = ['"', '\'', '`', '‘', '’', '‚', '“', '”', '„'];

/// The text of the token that `rest` begins with, and the length of its spelling.
pub fn quoted(rest: &str) -> Option<(String, usize)> {
    let open = rest.chars().next()?;
    let inside = &rest[open.len_utf8()..];
    // `'''` and `'\'` are the quote and the backslash in notations without escapes.
    if let [only, close] = inside.chars().take(2).collect::<Vec<_>>()[..]
        && close == open
        && (only == open || only == '\\')
        && ends_symbol(&inside[only.len_utf8() + close.len_utf8()..])
    {
        return Some((only.into(), 2 * open.len_utf8() + only.len_utf8()));
    }
    // Word processors curl a quote by what is before it, so `‘(‘` is common.
    let (closers, fallback): (&[char], &[char]) = match open {
        '"' => (&['"'], DOUBLE),
        '\'' => (&['\''], SINGLE),
        '`' => (&['`', '\''], &[]),
        _ if SINGLE.contains(&open) => (SINGLE, &['\'']),
        _ => (DOUBLE, &['"']),
    };
    let has_escapes = matches!(open, '"' | '\'')
        || !inside.strip_prefix('\\').is_some_and(|after| after.starts_with(closers));
    let (text, length) = until(inside, closers, has_escapes)
        .or_else(|| until(inside, &[closers, fallback].concat(), false))?;
    // A backtick is a token of its own in Lisp.
    (open != '`' || !text.contains(' ')).then_some((text, open.len_utf8() + length))
}

fn ends_symbol(rest: &str) -> bool {
    rest.chars().next().is_none_or(|next| next.is_whitespace() || "|)]},;?*+".contains(next))
}

fn until(inside: &str, closers: &[char], has_escapes: bool) -> Option<(String, usize)> {
    let mut characters = inside.char_indices().take_while(|&(_, c)| c != '\n');
    let mut text = String::new();
    loop {
        match characters.next()? {
            (at, c) if closers.contains(&c) => return Some((text, at + c.len_utf8())),
            (at, '\\') if has_escapes => {
                match (characters.next()?.1, numeric_escape(&inside[at..])) {
                    (_, Some((character, length))) => {
                        text.push(character);
                        characters.nth(length - 3);
                    }
                    ('n', _) => text.push('\n'),
                    ('r', _) => text.push('\r'),
                    ('t', _) => text.push('\t'),
                    (letter, _) if letter.is_alphanumeric() => text.extend(['\\', letter]),
                    (other, _) => text.push(other),
                }
            }
            (_, c) => text.push(c),
        }
    }
}
