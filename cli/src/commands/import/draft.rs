//! The text of an import, with the origin of each line and the list of what is left to do.

use super::code::Code;
use crate::source::Source;
use crate::text::{printable, width};
use indexmap::IndexMap;
use std::collections::BTreeSet;
use std::path::Path;

const LINE_WIDTH: usize = 100;

/// The margins of an item of the grammar, and of an arm.
pub const ITEM: &str = "    ";
pub const ARM: &str = "        ";

/// A line of an imported file.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    file: &'a str,
    line: usize,
}

impl<'a> Place<'a> {
    pub fn new(source: &'a Source, offset: usize) -> Self {
        Self { file: &source.path, line: source.position(offset).0 }
    }
}

pub struct Draft<'a> {
    file: &'a str,
    pub text: String,
    /// Where `text` begins to come from each place.
    origins: Vec<(usize, Place<'a>)>,
    /// By file and wording, the lines that each note is about. General advice has none.
    notes: IndexMap<(&'a str, String), BTreeSet<usize>>,
}

impl<'a> Draft<'a> {
    pub fn new(source: &'a Source) -> Self {
        let origins = vec![(0, Place::new(source, 0))];
        Self { file: &source.path, text: String::new(), origins, notes: IndexMap::new() }
    }

    /// What is written from now on comes from `place`.
    pub fn move_to(&mut self, place: Place<'a>) {
        self.origins.push((self.text.len(), place));
    }

    pub fn origin(&self, offset: usize) -> Place<'a> {
        self.origins[self.origins.partition_point(|origin| origin.0 <= offset) - 1].1
    }

    pub fn line(&mut self, text: impl AsRef<str>) {
        self.text += text.as_ref();
        self.text.push('\n');
    }

    pub fn blank_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.line("");
        }
    }

    /// `words` and then `end`, on as many lines as the words need.
    pub fn words(&mut self, margin: &str, words: &[impl AsRef<str>], end: &str) {
        let later = format!("{margin}    ");
        self.line(wrap(margin, &later, words.iter().map(AsRef::as_ref)) + end);
    }

    /// An arm with an action, which gets a line of its own if the symbols leave no room.
    pub fn arm(&mut self, words: &[String], action: Option<&str>) {
        let Some(action) = action.map(Code::of) else { return self.words(ARM, words, ",") };
        let length = ARM.len() + width(&words.join(" ")) + " => ,".len();
        let first_line = action.text.lines().next().unwrap_or_default();
        let end = match length + width(first_line) <= LINE_WIDTH || first_line == "{" {
            true => format!(" => {},", action.indented(ARM)),
            false => format!("\n{ARM}{ITEM}=> {},", action.indented(&format!("{ARM}{ITEM}"))),
        };
        self.words(ARM, words, &end);
    }

    /// A line comment ends only at a line end, and `printable` leaves none. The blank after the
    /// slashes keeps it from being a doc comment.
    pub fn comment(&mut self, margin: &str, line: &str) {
        self.line(format!("{margin}// {}", printable(line)).trim_end());
    }

    pub fn advise(&mut self, advice: impl Into<String>) {
        self.notes.entry((self.file, advice.into())).or_default();
    }

    pub fn note_at(&mut self, place: Place<'a>, note: impl Into<String>) {
        self.notes.entry((place.file, note.into())).or_default().insert(place.line);
    }

    /// A note on the place that is being written.
    pub fn note(&mut self, note: impl Into<String>) {
        self.note_at(self.origin(self.text.len()), note);
    }

    /// The notes that concern a place, in the form of a compiler's warnings.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.notes.iter().filter_map(|((file, note), lines)| {
            let lines = Vec::from_iter(lines.iter().map(usize::to_string));
            let (first, others) = lines.split_first()?;
            let also = if others.is_empty() { "" } else { " Also on line " };
            Some(printable(&format!("warning: {file}:{first}: {note}{also}{}", others.join(", "))))
        })
    }

    /// The whole file: the notes as a comment, and then the text.
    pub fn finish(&self) -> String {
        let name =
            |file: &str| Path::new(file).file_name().unwrap_or_default().display().to_string();
        let mut text = printable(&format!("// Imported from {}. Left to do:", name(self.file)));
        let mut notes = Vec::from_iter(&self.notes);
        notes.sort_by_key(|((file, _), lines)| (*file != self.file, lines.first()));
        for ((file, note), lines) in notes {
            let numbers = Vec::from_iter(lines.iter().map(usize::to_string)).join(", ");
            let plural = if lines.len() > 1 { "s" } else { "" };
            let note = printable(&match lines.len() {
                0 => note.clone(),
                _ if *file == self.file => format!("Line{plural} {numbers}: {note}"),
                _ => format!("Line{plural} {numbers} of {}: {note}", name(file)),
            });
            text = text + "\n" + &wrap("// - ", "//   ", note.split(' '));
        }
        text + "\n\n" + &self.text
    }
}

fn wrap<'a>(first: &str, later: &str, words: impl Iterator<Item = &'a str>) -> String {
    let (mut text, mut column) = (first.to_owned(), first.len());
    for (index, word) in words.enumerate() {
        if index > 0 && column + 1 + width(word) >= LINE_WIDTH {
            text = text + "\n" + later;
            column = later.len();
        } else if index > 0 {
            text.push(' ');
            column += 1;
        }
        text += word;
        column += width(word);
    }
    text
}
