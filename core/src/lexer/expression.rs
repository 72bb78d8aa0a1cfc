//! Reads a pattern into a regular expression over numbered sets of characters.

use super::{Definition, Matcher, Pattern};
use crate::diagnostic::{Diagnostic, Site};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};
use regex_syntax::utf8::Utf8Sequences;
use regex_syntax::{ParserBuilder, ast, hir};
use std::collections::BTreeMap;
use unicode_width::UnicodeWidthStr;

/// Sorted, disjoint, inclusive ranges of code points.
pub type Ranges = Vec<(u32, u32)>;

pub enum Expression {
    Set(usize),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat { body: Box<Expression>, min: u32, max: Option<u32> },
}

/// The distinct sets of characters in all patterns.
#[derive(Default)]
pub struct Sets {
    ranges: Vec<Ranges>,
    indices: BTreeMap<Ranges, usize>,
    /// A shortcut for the letters of keywords, by character and whether case is ignored.
    letters: BTreeMap<(char, bool), usize>,
    /// Whether a character stands for the byte of its number.
    is_bytes: bool,
}

impl Sets {
    pub fn new(definition: &Definition) -> Self {
        Self { is_bytes: definition.is_bytes, ..Self::default() }
    }

    pub fn ranges(&self) -> &[Ranges] {
        &self.ranges
    }

    /// Whether the set holds only white space.
    pub fn is_white(&self, set: usize) -> bool {
        let mut codes = self.ranges[set].iter().flat_map(|&(first, last)| first..=last);
        codes.all(|code| char::from_u32(code).is_some_and(char::is_whitespace))
    }

    fn intern(&mut self, ranges: Ranges) -> usize {
        *self.indices.entry(ranges.clone()).or_insert_with(|| {
            self.ranges.push(ranges);
            self.ranges.len() - 1
        })
    }

    fn letter(&mut self, letter: char, ignore_case: bool) -> usize {
        if let Some(&set) = self.letters.get(&(letter, ignore_case)) {
            return set;
        }
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
        if ignore_case && (letter.is_ascii() || !self.is_bytes) {
            class.case_fold_simple();
        }
        let mut ranges = unicode_ranges(&class);
        // Unicode folds the Kelvin sign to `k` and the long s to `s`. No keyword means those.
        ranges.retain(|&(first, _)| (first < 0x80) == letter.is_ascii());
        let set = self.intern(ranges);
        self.letters.insert((letter, ignore_case), set);
        set
    }

    fn text(&mut self, text: &str, ignore_case: bool) -> Expression {
        let letters = text.chars().map(|letter| Expression::Set(self.letter(letter, ignore_case)));
        Expression::Sequence(letters.collect())
    }

    fn class(&mut self, class: &ClassUnicode) -> Expression {
        if !self.is_bytes {
            return Expression::Set(self.intern(unicode_ranges(class)));
        }
        let encodings =
            class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
        let choices = encodings.map(|encoding| {
            let bytes = encoding.as_slice().iter().map(|it| vec![(it.start.into(), it.end.into())]);
            Expression::Sequence(bytes.map(|range| Expression::Set(self.intern(range))).collect())
        });
        Expression::Choice(choices.collect())
    }
}

/// For bytes, Unicode is off unless the regex turns it on.
pub(super) fn parse(regex: &str, is_bytes: bool) -> Result<Hir, Box<regex_syntax::Error>> {
    Ok(ParserBuilder::new().unicode(!is_bytes).utf8(!is_bytes).build().parse(regex)?)
}

fn unicode_ranges(class: &ClassUnicode) -> Ranges {
    class.ranges().iter().map(|range| (range.start().into(), range.end().into())).collect()
}

impl Expression {
    /// What the automaton matches for `pattern`. Of a delimited one, that is the opener.
    pub fn read(
        pattern: &Pattern,
        ignore_case: bool,
        sets: &mut Sets,
    ) -> Result<Self, Box<Diagnostic>> {
        let expression = match &pattern.matcher {
            Matcher::Literal(text) => sets.text(text, ignore_case),
            Matcher::Delimited { open, close, .. } if open.is_empty() || close.is_empty() => {
                return Err(Diagnostic::error(pattern.site, "a delimiter cannot be empty").into());
            }
            Matcher::Delimited { open, .. } => sets.text(open, ignore_case),
            Matcher::Regex(regex) => {
                let hir = parse(regex, sets.is_bytes)
                    .map_err(|error| bad_regex(pattern.site, regex, &error))?;
                Self::from_hir(&hir, pattern, sets)?
            }
        };
        if expression.matches_empty() {
            let message = format!("{} matches the empty string", pattern.name);
            let help = if pattern.is_regex() {
                "make it match at least one character, as with `+` in place of `*`; \
                 where a token may be absent, put `?` after it in the rule"
            } else {
                "the empty sequence is written `()`"
            };
            return Err(Diagnostic::error(pattern.site, message).help(help).into());
        }
        Ok(expression)
    }

    /// The regex parser's limit on nesting bounds the recursion, here and in the NFA.
    fn from_hir(hir: &Hir, pattern: &Pattern, sets: &mut Sets) -> Result<Self, Box<Diagnostic>> {
        let mut all = |parts: &[Hir]| -> Result<Vec<Self>, Box<Diagnostic>> {
            parts.iter().map(|part| Self::from_hir(part, pattern, sets)).collect()
        };
        Ok(match hir.kind() {
            HirKind::Empty => Self::Sequence(Vec::new()),
            HirKind::Concat(parts) => Self::Sequence(all(parts)?),
            HirKind::Alternation(parts) => Self::Choice(all(parts)?),
            HirKind::Literal(literal) if sets.is_bytes => {
                sets.text(&String::from_iter(literal.0.iter().map(|&byte| char::from(byte))), false)
            }
            HirKind::Literal(literal) => sets.text(&String::from_utf8_lossy(&literal.0), false),
            HirKind::Class(Class::Unicode(class)) => sets.class(class),
            HirKind::Class(Class::Bytes(class)) => {
                let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
                Self::Set(sets.intern(ranges.collect()))
            }
            HirKind::Capture(capture) => Self::from_hir(&capture.sub, pattern, sets)?,
            HirKind::Look(look) => return Err(anchor(pattern, *look).into()),
            HirKind::Repetition(repeat) if !repeat.greedy && repeat.max != Some(repeat.min) => {
                return Err(lazy_repeat(pattern).into());
            }
            HirKind::Repetition(repeat) => {
                let body = Box::new(Self::from_hir(&repeat.sub, pattern, sets)?);
                Self::Repeat { body, min: repeat.min, max: repeat.max }
            }
        })
    }

    fn matches_empty(&self) -> bool {
        match self {
            Self::Set(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::matches_empty),
            Self::Choice(parts) => parts.iter().any(Self::matches_empty),
            Self::Repeat { body, min, .. } => *min == 0 || body.matches_empty(),
        }
    }
}

pub const LAST_LINE_HELP: &str =
    "to end each line with a token, the last one too, declare `layout { newline = NEWLINE }`";

fn anchor(pattern: &Pattern, look: Look) -> Diagnostic {
    let error =
        Diagnostic::error(pattern.site, "a token's regex cannot have an anchor or a word boundary")
            .note("a match starts where the last token ended, and the longest match wins");
    match look {
        Look::End | Look::EndLF | Look::EndCRLF => {
            error.help(LAST_LINE_HELP).help(r"for the character `$` itself, write `\$`")
        }
        Look::Start | Look::StartLF | Look::StartCRLF => error
            .help("to match only at the start of a line, add a guard: `r\"...\" if function`")
            .help(r"for the character `^` itself, write `\^`"),
        _ => error.help("remove it, or look at the text around the match in a guard"),
    }
}

fn lazy_repeat(pattern: &Pattern) -> Diagnostic {
    Diagnostic::error(pattern.site, "a token's regex cannot have a lazy repeat")
        .note("the longest match wins, so the repeat would not stop at the first closing mark")
        .help(r#"give the two delimiters, as in `"/*" .. "*/"`, or exclude the mark, as in `'[^']*'`"#)
}

/// The error's offsets are those of `regex`.
pub(super) fn bad_regex(site: Site, regex: &str, error: &regex_syntax::Error) -> Diagnostic {
    let is_unicode_off = matches!(error, regex_syntax::Error::Translate(error) if *error.kind() == hir::ErrorKind::UnicodeNotAllowed);
    let (reason, span) = match error {
        regex_syntax::Error::Parse(error) => {
            if *error.kind() == ast::ErrorKind::UnsupportedLookAround {
                return Diagnostic::error(site, "a token's regex cannot look around").help(
                    "add a guard, as in `r\"...\" if function`: it gets the whole input and the \
                     span of the match",
                );
            }
            (error.kind().to_string(), error.span())
        }
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
        other => return Diagnostic::error(site, format!("invalid regex: {other}")),
    };
    let line = regex.lines().nth(span.start.line - 1).unwrap_or_default();
    let before = regex[..span.start.offset].rsplit('\n').next().unwrap_or_default();
    let width =
        if span.is_one_line() { regex[span.start.offset..span.end.offset].width() } else { 1 };
    let (indent, marks) = (" ".repeat(before.width()), "^".repeat(width.max(1)));
    let error = Diagnostic::error(site, format!("invalid regex: {reason}"))
        .note(format!("the fault is here:\n    {line}\n    {indent}{marks}"));
    if is_unicode_off {
        return error.help(
            "Unicode is off here, as it is in a parser of bytes; turn it on with `(?u:...)`",
        );
    }
    let from_brace = &regex[span.start.offset - usize::from(before.ends_with('{'))..];
    if from_brace.strip_prefix('{').is_some_and(|name| name.starts_with(char::is_alphabetic)) {
        return error.help(
            r"to name a piece, declare `pattern NAME = ...;` and write `(?&NAME)`; a brace is `\{`",
        );
    }
    error
}
