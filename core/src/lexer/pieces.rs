//! Writes out `(?&NAME)`, a use of a named piece of regex.

use super::expression::{bad_regex, parse};
use crate::diagnostic::{Diagnostic, Site};
use regex_syntax::ast::{self, ErrorKind};
use std::collections::BTreeMap;
use std::ops::Range;

/// The most uses of pieces in one regex, and its most bytes once they are written out.
pub const MAX_USES: usize = 1_000;
pub const MAX_BYTES: usize = 1 << 20;
/// How deep pieces may lie in one another.
pub const MAX_DEPTH: usize = 64;

const OPENER: &str = "(?&";

pub struct Piece {
    pub regex: String,
    pub site: Site,
}

enum Progress {
    Started,
    /// `None` if it is faulty, which has been reported.
    Done(Option<String>),
}

pub struct Expander<'a> {
    pieces: &'a BTreeMap<String, Piece>,
    is_bytes: bool,
    /// The error for a name that no piece has.
    undefined: &'a dyn Fn(Site, &str) -> Diagnostic,
    progress: BTreeMap<String, Progress>,
    /// The pieces that are being written out, the outermost first.
    open: Vec<String>,
    pub errors: Vec<Diagnostic>,
}

impl<'a> Expander<'a> {
    pub fn new(
        pieces: &'a BTreeMap<String, Piece>,
        is_bytes: bool,
        undefined: &'a dyn Fn(Site, &str) -> Diagnostic,
    ) -> Self {
        let (progress, open, errors) = Default::default();
        Self { pieces, is_bytes, undefined, progress, open, errors }
    }

    pub fn is_used(&self, name: &str) -> bool {
        self.progress.contains_key(name)
    }

    /// The regex with its pieces written out, or `None` if there is an error.
    pub fn expand(&mut self, regex: &str, site: Site) -> Option<String> {
        if !regex.contains(OPENER) && self.open.is_empty() {
            return Some(regex.to_owned());
        }
        let uses = self.uses(regex, site).map_err(|error| self.errors.push(*error)).ok()?;
        let (mut expanded, mut done) = (String::new(), 0);
        for name in uses {
            let piece = self.piece(&regex[name.clone()], site)?;
            // The blanks in a piece count even if those around it do not, and a comment may end it.
            expanded += &format!("{}(?-x:{piece}(?x)\n)", &regex[done..name.start - OPENER.len()]);
            done = name.end + 1;
            if expanded.len() > MAX_BYTES {
                let note = format!("with its patterns written out, it has over {MAX_BYTES} bytes");
                return self.fail(Diagnostic::error(site, "this regex is too large").note(note));
            }
        }
        Some(expanded + &regex[done..])
    }

    /// A piece written out, for a use at `site`.
    pub fn piece(&mut self, name: &str, site: Site) -> Option<String> {
        let Some(piece) = self.pieces.get(name) else {
            return self.fail((self.undefined)(site, name));
        };
        match self.progress.get(name) {
            Some(Progress::Done(expanded)) => return expanded.clone(),
            Some(Progress::Started) => {
                let cycle = self.open.iter().skip_while(|open| *open != name).map(String::as_str);
                let cycle: Vec<&str> = cycle.chain([name]).collect();
                let error = Diagnostic::error(site, format!("pattern `{name}` contains itself"))
                    .note(format!("the cycle is {}", cycle.join(" → ")))
                    .help("a regex cannot recurse: use `#[nested]` delimiters, a `then` function or a rule");
                return self.fail(error);
            }
            None if self.open.len() == MAX_DEPTH => {
                let message =
                    format!("patterns lie more than {MAX_DEPTH} deep in one another here");
                return self.fail(Diagnostic::error(site, message));
            }
            None => {}
        }
        self.progress.insert(name.to_owned(), Progress::Started);
        self.open.push(name.to_owned());
        let expanded = self.expand(&piece.regex, piece.site);
        self.open.pop();
        self.progress.insert(name.to_owned(), Progress::Done(expanded.clone()));
        expanded
    }

    fn fail(&mut self, error: Diagnostic) -> Option<String> {
        self.errors.push(error);
        None
    }

    /// The names that the regex uses. The regex parser finds them, as faults, so that the same
    /// characters in a class or a comment stay what they are.
    fn uses(&self, regex: &str, site: Site) -> Result<Vec<Range<usize>>, Box<Diagnostic>> {
        let (mut probe, mut uses) = (regex.to_owned(), Vec::new());
        while let Err(error) = parse(&probe, self.is_bytes) {
            let start = match &*error {
                regex_syntax::Error::Parse(fault) => start_of_name(regex, fault),
                _ => None,
            };
            let Some(start) = start else { return Err(bad_regex(site, regex, &error).into()) };
            let rest = &regex[start..];
            let length =
                rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
            if length == 0 || !rest[length..].starts_with(')') {
                return Err(Diagnostic::error(site, "a pattern is used as `(?&NAME)`").into());
            } else if uses.len() == MAX_USES {
                let message = format!("this regex uses patterns more than {MAX_USES} times");
                return Err(Diagnostic::error(site, message).into());
            }
            probe.replace_range(start - 1..start, ":");
            uses.push(start..start + length);
        }
        Ok(uses)
    }
}

fn start_of_name(regex: &str, fault: &ast::Error) -> Option<usize> {
    let end = fault.span().end.offset;
    (*fault.kind() == ErrorKind::FlagUnrecognized && regex[..end].ends_with(OPENER)).then_some(end)
}
