//! Classes of characters: `[a-z]`, `[^<&]` and `#x20`.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

const SHORTHANDS: [(&str, &str); 3] = [(r"\d", "0-9"), (r"\w", "0-9A-Za-z_"), (r"\s", " \t-\r")];

pub fn between(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

/// The character of the `#x20` that `rest` begins with, and its length.
pub fn code_point(rest: &str) -> Option<(char, usize)> {
    let digits = rest.strip_prefix("#x")?;
    let length = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
    Some((char::from_u32(u32::from_str_radix(&digits[..length], 16).ok()?)?, length + 2))
}

/// The character of the `\x20` or `\u0020` that `rest` begins with, and its length.
pub fn numeric_escape(rest: &str) -> Option<(char, usize)> {
    let length = if rest.starts_with(r"\x") { 4 } else { rest.starts_with(r"\u").then_some(6)? };
    let digits = rest.get(2..length).filter(|it| it.bytes().all(|it| it.is_ascii_hexdigit()))?;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, length))
}

/// What is between the brackets that `rest` begins with, if they close on their line.
pub fn bracketed(rest: &str) -> Option<&str> {
    let inside = rest.strip_prefix('[')?;
    let mut end = inside.find([']', '\n'])?;
    // W3C's `[\]` is a backslash, and a regex's `[\]]` a bracket.
    let word = inside.get(end + 1..)?.split(char::is_whitespace).next()?;
    if inside[..end].ends_with('\\') && !inside[..end].ends_with(r"\\") {
        end +=
            word.find([']', '[']).filter(|&at| word[at..].starts_with(']')).map_or(0, |at| at + 1);
    }
    inside[end..].starts_with(']').then(|| &inside[..end])
}

/// Whether the inside of brackets makes sense only as a class: it has `^`, `#x20`, `\d` or `a-z`.
pub fn is_evident(inside: &str) -> bool {
    let alike = |test: fn(&u8) -> bool, pair: [u8; 2]| pair.iter().all(test);
    let has_range = inside.as_bytes().windows(3).any(|three| {
        let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
        three[1] == b'-'
            && three[0] < three[2]
            && kinds.into_iter().any(|test| alike(test, [three[0], three[2]]))
    });
    let has_word = inside.split(|c: char| !c.is_ascii_lowercase()).any(|word| word.len() > 2);
    inside.starts_with('^')
        || ["+-", "-+", r"+\-"].contains(&inside)
        || (inside.starts_with("#x") && !inside.contains(' '))
        || numeric_escape(inside).is_some()
        || (SHORTHANDS.iter().any(|it| inside.starts_with(it.0)) && !has_word)
        || (has_range && !has_word && !inside.starts_with([' ', '"', '\'', '<']))
}

pub fn parse(inside: &str) -> Option<ClassUnicode> {
    let mut rest = inside.strip_prefix('^').filter(|rest| !rest.is_empty()).unwrap_or(inside);
    let (is_negated, mut class) = (rest.len() < inside.len(), ClassUnicode::empty());
    while !rest.is_empty() {
        if let Some((name, members)) = SHORTHANDS.iter().find(|it| rest.starts_with(it.0)) {
            class.union(&parse(members)?);
            rest = &rest[name.len()..];
            continue;
        }
        let first = member(&mut rest)?;
        let mut last = first;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after;
            last = member(&mut rest).filter(|&last| last >= first)?;
        }
        class.union(&between(first, last));
    }
    if is_negated {
        class.negate();
    }
    (!class.ranges().is_empty()).then_some(class)
}

fn member(rest: &mut &str) -> Option<char> {
    let (character, length) = match rest.as_bytes() {
        [b'\\', b'n', ..] => ('\n', 2),
        [b'\\', b'r', ..] => ('\r', 2),
        [b'\\', b't', ..] => ('\t', 2),
        [b'\\', mark @ (b'\\' | b']' | b'[' | b'-' | b'^'), ..] => (char::from(*mark), 2),
        _ => code_point(rest)
            .or_else(|| numeric_escape(rest))
            .or_else(|| rest.chars().next().map(|c| (c, c.len_utf8())))?,
    };
    *rest = &rest[length..];
    Some(character)
}

/// Splits classes that overlap into parts that do not, so that each character is in one token.
pub fn disjoint_parts(classes: impl Iterator<Item = ClassUnicode>) -> Vec<ClassUnicode> {
    let mut parts: Vec<ClassUnicode> = Vec::new();
    for class in classes {
        let mut fresh = class.clone();
        for index in 0..parts.len() {
            let mut shared = parts[index].clone();
            shared.intersect(&class);
            fresh.difference(&shared);
            if !shared.ranges().is_empty() && shared != parts[index] {
                parts[index].difference(&shared);
                parts.push(shared);
            }
        }
        parts.extend((!fresh.ranges().is_empty()).then_some(fresh));
    }
    parts
}

pub fn contains(class: &ClassUnicode, character: char) -> bool {
    class.iter().any(|range| (range.start()..=range.end()).contains(&character))
}

/// As a regex.
pub fn spell(class: &ClassUnicode) -> String {
    let (mut class, is_negated) =
        (class.clone(), contains(class, '\0') && contains(class, char::MAX));
    if is_negated {
        class.negate();
    }
    let one = |c: char| match c {
        '\\' | '[' | ']' | '^' | '-' | '&' | '~' => format!("\\{c}"),
        '\t' | '\n' | '\r' => c.escape_default().to_string(),
        ' '..='~' => c.to_string(),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    };
    let ranges = class.iter().map(|range| match range.len() {
        1 => one(range.start()),
        _ => format!("{}-{}", one(range.start()), one(range.end())),
    });
    match (is_negated, String::from_iter(ranges)) {
        (true, ranges) if ranges.is_empty() => r"[\s\S]".to_owned(),
        (true, ranges) => format!("[^{ranges}]"),
        (false, ranges) => format!("[{ranges}]"),
    }
}
