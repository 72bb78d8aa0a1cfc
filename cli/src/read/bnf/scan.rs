//! Splits BNF into lexemes.

use super::classes;
use super::comments::{Remark, Vocabulary};
use super::lexeme::{Kind, Lexeme, is_letter};
use super::quotes::{QUOTES, quoted};
use crate::args::Dialect;
use crate::read::Findings;
use crate::source::Source;
use std::collections::HashMap;

const ARROWS: [&str; 7] = ["-->", "->", "::=", ":==", "→", "⟶", "⩴"];
/// These are arrows only after a name that begins a line, and elsewhere tokens.
pub const WEAK_ARROWS: [&str; 16] =
    [":=", "==>", "=>", "=", ":", "::-", "⇒", "⟹", "≔", "➔", "➞", "↦", "–>", "—>", "<-", "←"];
const EMPTIES: [&str; 4] = ["ε", "ϵ", "epsilon", "%empty"];
/// These are the empty sequence unless the file has another use for them, as in `λ x . E`.
const EMPTY_WORDS: &str = "ε ϵ λ Λ ɛ Ɛ ℇ 𝛜 𝜀 𝜖 𝛆 𝜺 𝜆 eps Eps EPS epsilon Epsilon EPSILON empty Empty EMPTY \
    lambda \\epsilon \\varepsilon \\lambda";
const DIRECTIVES: [&str; 6] = ["%start", "%left", "%right", "%nonassoc", "%precedence", "%prec"];
/// A run of these is one token, such as `<=`. Any other punctuation stands alone.
const OPERATORS: &str = "+-*/<>=!&:.^~?%";

pub fn is_empty_word(word: &str) -> bool {
    EMPTY_WORDS.split(' ').any(|empty| empty == word)
}

/// Whether `name` reads back as one symbol of this kind, wherever it stands.
pub fn is_single(name: &str, kind: Kind) -> bool {
    !name.starts_with(['#', ' ', '`'])
        && !["//", "/*", "--", ".."].iter().any(|start| name.starts_with(start))
        && ![";", ".", "…"].contains(&name)
        && !is_empty_word(name)
        && plain(name) == Some((kind, name.len()))
}

struct Scanner<'a> {
    dialect: Dialect,
    vocabulary: Vocabulary<'a>,
    /// Each word, with any hyphens, and whether it has an arrow after it somewhere.
    words: HashMap<&'a str, bool>,
    lexemes: Vec<Lexeme>,
}

pub fn scan(source: &Source, dialect: Dialect, findings: &mut Findings) -> Option<Vec<Lexeme>> {
    let text = source.text.as_str();
    let (vocabulary, words) = (Vocabulary::of(text), words(text));
    let mut scanner = Scanner { dialect, vocabulary, words, lexemes: Vec::new() };
    let (mut at, mut line_start) = (0, 0);
    while let Some(first) = text[at..].chars().next() {
        let (before, rest) = (&text[line_start..at], &text[at..]);
        let here = at..at + first.len_utf8();
        if first.is_whitespace() {
            at = here.end;
            line_start = if first == '\n' { at } else { line_start };
            continue;
        }
        let last = scanner.lexemes.last();
        let follows_symbol = last.is_some_and(|last| !matches!(last.kind, Kind::Bar | Kind::Arrow));
        let is_symbol = dialect != Dialect::Bnf
            && (classes::code_point(rest).is_some() || marked_regex(rest).is_some());
        match scanner.vocabulary.remark(before, rest, follows_symbol).filter(|_| !is_symbol) {
            Some(Remark::Comment(length)) => {
                line_start = rest[..length].rfind('\n').map_or(line_start, |end| at + end + 1);
                at += length;
                continue;
            }
            Some(Remark::Unclosed) => {
                findings.error(at..at + 2, "this comment is never closed");
                return None;
            }
            Some(Remark::Doubtful) => findings.warn(
                here.clone(),
                "this is read as a token, and not as the start of a comment",
                "quote a token, or begin a comment with `//`",
            ),
            None => {}
        }
        if is_invisible(first) && source.guessed.binary_search(&at).is_err() {
            findings.error(
                here,
                format!("unexpected invisible character `{}`", first.escape_unicode()),
            );
            return None;
        }
        let is_tight = last.is_some_and(|last| last.range.end == at);
        let begins_line = last.is_none_or(|last| last.range.end <= line_start);
        let indentation = begins_line.then(|| before.len() - before.trim_start().len());
        let (kind, length) = scanner.next(rest, is_tight)?;
        let range = at..at + length;
        findings.require_utf8(source, &range);
        if !source.guessed.is_empty() && findings.has_errors() {
            return None;
        }
        let text = rest[..length].to_owned();
        scanner.lexemes.push(Lexeme { kind, text, range, indentation, is_tight });
        at += length;
    }
    Some(scanner.lexemes)
}

/// Text pasted from a terminal or a web page has these, and each would silently be a token.
fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

fn words(text: &str) -> HashMap<&str, bool> {
    let (mut words, mut at, mut is_first) = (HashMap::new(), 0, true);
    while let Some(first) = text[at..].chars().next() {
        let word = &text[at..at + hyphenated(&text[at..])];
        at += word.len().max(first.len_utf8());
        let is_before =
            |arrows: &[&str]| arrows.iter().any(|it| text[at..].trim_start().starts_with(it));
        if !word.is_empty() {
            *words.entry(word).or_default() |=
                is_before(&ARROWS) || is_first && is_before(&WEAK_ARROWS);
        }
        is_first = matches!(first, '\n' | ';') || is_first && !first.is_alphabetic();
    }
    words
}

impl Scanner<'_> {
    fn next(&self, rest: &str, is_tight: bool) -> Option<(Kind, usize)> {
        let (kind, length) = plain(rest)?;
        if kind == Kind::Bare && self.is_one_name(&rest[..hyphenated(rest)]) {
            return Some((kind, hyphenated(rest)));
        }
        let extended =
            if self.dialect == Dialect::Bnf { None } else { self.extended(rest, is_tight) };
        extended.filter(|_| kind == Kind::Bare).or(Some((kind, length)))
    }

    fn is_rule(&self, word: &str) -> bool {
        self.words.get(word) == Some(&true)
    }

    /// `stmt-list` and `string-literal` are names, while `E-T` and `expr-id` are three symbols.
    fn is_one_name(&self, word: &str) -> bool {
        let is_symbol = |part: &str| self.words.contains_key(part) || part.len() == 1;
        word.contains('-') && (self.is_rule(word) || !word.split('-').all(is_symbol))
    }

    /// What only EBNF has.
    fn extended(&self, rest: &str, is_tight: bool) -> Option<(Kind, usize)> {
        let follows_operand =
            self.lexemes.last().is_some_and(|it| it.ends_operand() || it.is(&["?", "*", "+"]));
        if let Some(length) = marked_regex(rest) {
            return Some((Kind::Special, length));
        }
        match rest.as_bytes() {
            [b'#', ..] => {
                classes::code_point(rest).map(|(c, length)| (Kind::Quoted(c.into()), length))
            }
            [b'[', ..] => {
                let inside = classes::bracketed(rest).filter(|inside| self.is_class(inside))?;
                Some((Kind::Class(classes::parse(inside)?), inside.len() + 2))
            }
            [b'<', ..] if !is_tight => {
                let word = &rest[1..1 + name(&rest[1..])];
                let length = description(rest).filter(|_| word.len() > 2 && !self.is_rule(word))?;
                Some((Kind::Special, length))
            }
            [b'/', ..] if !follows_operand => {
                let word = rest.split(char::is_whitespace).next()?.trim_end_matches(';');
                let is_regex =
                    word.ends_with('/') && (word.contains(['[', '\\']) || word.starts_with("/."));
                is_regex.then_some((Kind::Special, word.len()))
            }
            // `(?:` and `(?=` are from grammars of regular expressions.
            [b'?', next, ..]
                if !follows_operand
                    && (!is_tight || *next == b' ' || next.is_ascii_alphabetic()) =>
            {
                let inside = &rest[1..1 + rest[1..].find(['?', '\n', '|'])?];
                let is_prose = self.dialect != Dialect::Mixed
                    || inside.split_whitespace().any(|word| word.len() > 2 && !self.is_rule(word));
                (is_prose && rest[1 + inside.len()..].starts_with('?'))
                    .then_some((Kind::Special, inside.len() + 2))
            }
            [b'?' | b'*' | b'+' | b'-', b'.', ..] | [b'*' | b'+', b'?', ..] => {
                Some((Kind::Bare, 1))
            }
            [b'?' | b'*' | b'+' | b'-', ..] if self.dialect != Dialect::Mixed => {
                Some((Kind::Bare, 1))
            }
            _ => None,
        }
    }

    fn is_class(&self, inside: &str) -> bool {
        let words = || inside.split(|c| !is_letter(c) && c != '-').filter(|word| !word.is_empty());
        let has_rules =
            words().any(|word| self.is_rule(word) || word.split('-').all(|it| self.is_rule(it)));
        let has_token =
            inside.starts_with(QUOTES) && quoted(inside).is_some_and(|(text, _)| !text.is_empty());
        let is_option = has_rules
            || has_token
            || (inside.starts_with(' ') && inside.ends_with(' ') && inside.len() > 2);
        inside.starts_with('^')
            || !is_option && (self.dialect == Dialect::W3c || classes::is_evident(inside))
    }
}

/// What every dialect has.
fn plain(rest: &str) -> Option<(Kind, usize)> {
    let first = rest.chars().next()?;
    if let Some(arrow) = ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
        return Some((Kind::Arrow, arrow.len()));
    }
    let sigil = usize::from(matches!(first, '%' | '\\'));
    let word = &rest[..sigil + name(&rest[sigil..])];
    Some(match first {
        _ if EMPTIES.contains(&word) => (Kind::Empty, word.len()),
        _ if DIRECTIVES.contains(&word) => (Kind::Directive, word.len()),
        _ if is_letter(first) || is_empty_word(word) => (Kind::Bare, word.len()),
        _ if QUOTES.contains(&first) => match quoted(rest) {
            Some((text, length)) if text.is_empty() => (Kind::Empty, length),
            Some((text, length)) => (Kind::Quoted(text), length),
            None => (if first == '`' { Kind::Bare } else { Kind::Unclosed }, first.len_utf8()),
        },
        '|' if rest.starts_with("||") => (Kind::Bare, 2),
        '|' | '∣' | '│' | '｜' => (Kind::Bar, first.len_utf8()),
        '–' | '—' if rest[first.len_utf8()..].starts_with('>') => {
            (Kind::Bare, first.len_utf8() + 1)
        }
        '{' => (Kind::Open, 1),
        '}' => (Kind::Close, 1),
        _ => {
            angled(rest).map_or_else(|| (Kind::Bare, operator(rest, first)), |n| (Kind::Angled, n))
        }
    })
}

/// Letters, digits and `_`; and after the first of those, primes.
fn name(rest: &str) -> usize {
    let ends =
        |&(at, c): &(usize, char)| !(is_letter(c) || (at > 0 && matches!(c, '\'' | '′' | '’')));
    rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)
}

/// Names with hyphens between them.
fn hyphenated(rest: &str) -> usize {
    let mut end = name(rest);
    while let Some(next @ 1..) = rest[end..].strip_prefix('-').filter(|_| end > 0).map(name) {
        end += 1 + next;
    }
    end
}

/// `<a name>`, which `a < b > c` is not.
fn angled(rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix(['<', '⟨', '〈', '‹'])?;
    let end = inside.find(|c: char| !(is_letter(c) || " -'.".contains(c)))?;
    let after = inside[end..].strip_prefix(['>', '⟩', '〉', '›'])?;
    (name(inside) > 0 && !inside[..end].ends_with([' ', '-'])).then_some(rest.len() - after.len())
}

/// The length of `<any character but "x">`, whose quotes keep it from being a name.
fn description(rest: &str) -> Option<usize> {
    let (mut at, mut has_quotes) = (1, false);
    loop {
        at += rest[at..].find(['"', '\'', '<', '>', '|', '\n'])?;
        if rest[at..].starts_with('>') {
            return (has_quotes && !rest[..at].ends_with(' ')).then_some(at + 1);
        }
        at += quoted(&rest[at..]).filter(|_| rest[at..].starts_with(QUOTES))?.1;
        has_quotes = true;
    }
}

/// The length of `r"[0-9]+"` or `#'[0-9]+'`.
fn marked_regex(rest: &str) -> Option<usize> {
    let literal = rest.strip_prefix(['r', '#']).filter(|it| it.starts_with(['"', '\'']))?;
    let length = quoted(literal)?.1;
    // In `r' -> + t r'` the quote is a prime.
    let is_regex = literal[..length].contains(['[', '\\', '+', '*'])
        && (!rest.starts_with("r'")
            || literal[1..].starts_with(['[', '\\']) && !literal[..length].contains(' '));
    is_regex.then_some(1 + length)
}

fn operator(rest: &str, first: char) -> usize {
    if !OPERATORS.contains(first) {
        return first.len_utf8();
    }
    let ends = |&(at, c): &(usize, char)| {
        !OPERATORS.contains(c) || angled(&rest[at..]).is_some() || rest[at..].starts_with("/*")
    };
    rest.char_indices().skip(1).find(ends).map_or(rest.len(), |(at, _)| at)
}
