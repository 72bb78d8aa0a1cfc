//! Diagnostics, with the byte range that each of their sites stands for.

use crate::source::Source;
use sentential_core::diagnostic::{Diagnostic, Site, has_errors};
use sentential_core::front::spec::Sites;
use std::ops::Range;

#[derive(Default)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    /// By `Site`.
    ranges: Vec<Range<usize>>,
    /// The macro's own table of sites, which replaces `ranges`, and where the macro is called.
    pub macro_sites: Option<(Sites, Range<usize>)>,
}

impl Findings {
    pub fn site(&mut self, range: Range<usize>) -> Site {
        self.ranges.push(range);
        Site(self.ranges.len() as u32 - 1)
    }

    pub fn range(&self, site: Site) -> Range<usize> {
        let Some((sites, call)) = &self.macro_sites else {
            return self.ranges.get(site.0 as usize).cloned().unwrap_or(0..0);
        };
        let (first, last) = sites.spans(site);
        let range = first.byte_range().start..last.byte_range().end;
        // What has no tokens of its own, such as the end of the call, is shown at the call.
        if range.is_empty() { call.clone() } else { range }
    }

    /// An error that is not yet recorded, so that it can be added to.
    pub fn error_at(&mut self, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.site(range), message)
    }

    pub fn error(&mut self, range: Range<usize>, message: impl Into<String>) {
        let error = self.error_at(range, message);
        self.diagnostics.push(error);
    }

    pub fn warn(
        &mut self,
        range: Range<usize>,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        let warning = Diagnostic::warning(self.site(range), message);
        self.diagnostics.push(warning.help(help));
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn has_errors(&self) -> bool {
        has_errors(&self.diagnostics)
    }

    /// Refuses a symbol whose meaning hangs on a guess at the code page. Comments may have one.
    pub fn require_utf8(&mut self, source: &Source, range: &Range<usize>) {
        let next = source.guessed.partition_point(|&offset| offset < range.start);
        if source.guessed.get(next).is_some_and(|offset| range.contains(offset)) {
            let error = self.error_at(range.clone(), "this is not UTF-8");
            self.push(error.help("save the file as UTF-8; only comments may be in a code page"));
        }
    }
}
