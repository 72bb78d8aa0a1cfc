//! Seeded edits that leave a file as it is while someone types in it.

use crate::edits::Edit;
use fastrand::Rng;
use std::ops::Range;

/// A valid file.
pub struct File {
    pub text: String,
    tokens: Vec<Range<usize>>,
    /// The lines that start with a token, from that token to the end of the line's last one.
    lines: Vec<Line>,
}

#[derive(Clone, Copy)]
struct Line {
    start: usize,
    first_token: usize,
    end: usize,
    /// Whether no bracket is open in front of it, and the line before does not ask for more.
    starts_statement: bool,
}

impl Line {
    fn indentation(self) -> usize {
        self.first_token - self.start
    }
}

/// What the edits need to know of a language.
pub struct Habits {
    /// Each delimiter that opens a string of several lines, with the one that closes it.
    pub long_quotes: &'static [(&'static str, &'static str)],
    /// The words that start a line which goes on with the statement before it.
    pub continuations: &'static [&'static str],
    /// The token that closes a block, unless indentation does.
    pub block_end: Option<&'static str>,
}

/// Draws an edit, or gives `None` if the place that it has drawn does not suit it.
pub type Draw = fn(&File, &mut Rng, &Habits) -> Option<Edit>;

pub const KINDS: [(&str, Draw); 6] = [
    ("A line cut at any point", File::cut_line),
    ("Half a new statement or header", File::half_statement),
    ("An opened bracket", |file, rng, _| file.open(rng, &["(", "[", "{"])),
    ("An opened quote", |file, rng, _| file.open(rng, &["'", "\""])),
    ("A deleted body", File::delete_body),
    ("A wrong indentation", File::misindent),
];

impl File {
    pub fn new(text: String, tokens: Vec<Range<usize>>, habits: &Habits) -> Self {
        let has_braced_blocks = habits.block_end == Some("}");
        let (mut lines, mut depth, mut last) = (Vec::<Line>::new(), 0_usize, 0..0);
        for token in &tokens {
            let gap = &text[last.end..token.start];
            if let Some(start) = gap.rfind('\n').map(|at| at + 1).or(lines.is_empty().then_some(0))
            {
                let goes_on = gap.trim_start().starts_with('\\')
                    || [",", "=", "..", "+", "and", "or"].contains(&&text[last.clone()]);
                lines.push(Line {
                    start: last.end + start,
                    first_token: token.start,
                    end: token.end,
                    starts_statement: depth == 0 && !goes_on,
                });
            }
            lines.last_mut().into_iter().for_each(|line| line.end = token.end);
            match &text[token.clone()] {
                "{" | "}" if has_braced_blocks => {}
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth = depth.saturating_sub(1),
                _ => {}
            }
            last = token.clone();
        }
        Self { text, tokens, lines }
    }

    pub fn has_lines(&self) -> bool {
        !self.lines.is_empty()
    }

    fn end_of_line(&self, at: usize) -> usize {
        self.text[at..].find(['\r', '\n']).map_or(self.text.len(), |length| at + length)
    }

    fn starts_with(&self, line: Line, words: &[&str]) -> bool {
        let index = self.tokens.partition_point(|token| token.start < line.first_token);
        words.contains(&&self.text[self.tokens[index].clone()])
    }

    /// A line that starts a statement of its own.
    fn statement(&self, rng: &mut Rng, habits: &Habits) -> Option<Line> {
        let line = *rng.choice(&self.lines)?;
        (line.starts_statement && !self.starts_with(line, habits.continuations)).then_some(line)
    }

    /// A point after the first character of a line, and whether a cut there breaks a long string.
    fn point(&self, rng: &mut Rng, line: Line, habits: &Habits) -> Option<(usize, bool)> {
        let at = rng.usize(line.first_token + 1..=line.end);
        let end = self.text.is_char_boundary(at).then(|| self.end_of_line(at))?;
        let first = self.tokens.partition_point(|token| token.end <= at);
        let mut touched = self.tokens[first..].iter().take_while(|token| token.start < end);
        let breaks = touched.any(|token| {
            let text = &self.text[token.clone()];
            let is_long = habits.long_quotes.iter().any(|(_, closer)| text.ends_with(closer));
            is_long && (token.start < at || token.end > end)
        });
        Some((at, breaks))
    }

    fn cut(&self, rng: &mut Rng, habits: &Habits) -> Option<(Edit, bool)> {
        let line = *rng.choice(&self.lines)?;
        let (at, breaks) = self.point(rng, line, habits)?;
        Some((Edit { place: at..self.end_of_line(at), text: String::new() }, breaks))
    }

    fn cut_line(&self, rng: &mut Rng, habits: &Habits) -> Option<Edit> {
        self.cut(rng, habits).and_then(|(edit, breaks)| (!breaks).then_some(edit))
    }

    /// The start of one of the file's statements, on a new line in front of another.
    fn half_statement(&self, rng: &mut Rng, habits: &Habits) -> Option<Edit> {
        let (model, next) = (self.statement(rng, habits)?, self.statement(rng, habits)?);
        let (at, breaks) = self.point(rng, model, habits)?;
        let typed = &self.text[model.first_token..at];
        (!breaks && !typed.contains('\n')).then(|| self.new_line(next, typed))
    }

    fn new_line(&self, next: Line, typed: &str) -> Edit {
        let text = format!("{}{typed}\n", &self.text[next.start..next.first_token]);
        Edit { place: next.start..next.start, text }
    }

    /// Types an opener just before or after a token.
    fn open(&self, rng: &mut Rng, openers: &[&str]) -> Option<Edit> {
        let token = rng.choice(&self.tokens)?;
        let (at, opener) =
            (if rng.bool() { token.start } else { token.end }, *rng.choice(openers)?);
        // Beside two other quotes, one would open a long string.
        let doubled = opener.repeat(2);
        let is_third = self.text[..at].ends_with(&doubled) || self.text[at..].starts_with(&doubled);
        (!is_third).then(|| Edit { place: at..at, text: opener.into() })
    }

    /// Leaves only the header of a block, as it is before its body and its end are typed.
    fn delete_body(&self, rng: &mut Rng, habits: &Habits) -> Option<Edit> {
        let index = rng.usize(..self.lines.len());
        let (header, later) = (self.lines[index], &self.lines[index + 1..]);
        let mut count =
            later.iter().take_while(|it| it.indentation() > header.indentation()).count();
        if count == 0 || !header.starts_statement || !later[0].starts_statement {
            return None;
        }
        if let Some(word) = habits.block_end {
            count += usize::from(self.starts_with(*later.get(count)?, &[word]));
        }
        let place = self.end_of_line(header.end)..self.end_of_line(later[count - 1].end);
        Some(Edit { place, text: String::new() })
    }

    /// Moves one line by up to four columns.
    fn misindent(&self, rng: &mut Rng, _: &Habits) -> Option<Edit> {
        let line = *rng.choice(&self.lines)?;
        let width = line.indentation().checked_add_signed(*rng.choice(&[-4, -2, -1, 1, 2, 4])?)?;
        Some(Edit { place: line.start..line.first_token, text: " ".repeat(width) })
    }

    /// Cuts a delimiter off a long string, or opens a new one.
    pub fn unclosed_long_string(&self, rng: &mut Rng, habits: &Habits) -> Option<Edit> {
        if rng.u8(..8) == 0 {
            return Some(self.new_line(self.statement(rng, habits)?, habits.long_quotes[0].0));
        }
        self.cut(rng, habits).and_then(|(edit, breaks)| breaks.then_some(edit))
    }

    pub fn delete_parenthesis(&self, rng: &mut Rng, _: &Habits) -> Option<Edit> {
        let closers = self.tokens.iter().filter(|&token| &self.text[token.clone()] == ")");
        Some(Edit { place: rng.choice(Vec::from_iter(closers))?.clone(), text: String::new() })
    }
}
