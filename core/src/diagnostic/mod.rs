//! Messages about a grammar, as data. The macro and the command each render them their own way.

pub mod names;
pub mod notation;
pub mod origins;
pub(crate) mod words;
mod wrap;

pub use wrap::{PARAGRAPH_WIDTH, wrap};

/// A place in the grammar's source: an index into a table that the front end keeps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub site: Site,
    /// One line.
    pub message: String,
    /// Other places to underline, each with a line that makes sense alone.
    pub labels: Vec<(Site, String)>,
    /// Paragraphs of explanation, which may have several lines.
    pub notes: Vec<String>,
    /// What to do about it.
    pub helps: Vec<String>,
    /// For one of too many: the line that a terminal shows in its place.
    pub summary: Option<Box<str>>,
}

impl Diagnostic {
    pub fn error(site: Site, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            site,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            helps: Vec::new(),
            summary: None,
        }
    }

    pub fn warning(site: Site, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(site, message) }
    }

    pub fn label(mut self, site: Site, text: impl Into<String>) -> Self {
        self.labels.push((site, text.into()));
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.helps.push(text.into());
        self
    }
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}
