//! Diagnostics as the compiler would show them, with excerpts.

use crate::output::tell;
use crate::read::Findings;
use crate::source::Source;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use sentential_core::diagnostic::{Diagnostic, Severity, wrap};
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// Longer lines of source are cut down to the part that is marked.
const WIDTH: usize = 100;
/// The columns before a line of source, for a line number of up to five digits.
const MARGIN: usize = 8;

/// Writes all diagnostics to standard error.
pub fn show(source: &Source, findings: &Findings) {
    for diagnostic in &findings.diagnostics {
        let Some(summary) = &diagnostic.summary else {
            tell(&(excerpt(&Renderer::styled(), source, findings, diagnostic) + "\n"));
            continue;
        };
        let (line, column) = source.position(findings.range(diagnostic.site).start);
        let mut text = format!("{}:{line}:{column}: {summary}", source.name);
        if "error: ".len() + text.width() > WIDTH {
            // The reports in full have named the file.
            text = format!("line {line}: {summary}");
        }
        show_message(&text, None);
    }
}

/// Writes an error that has no place in a file.
pub fn show_message(text: &str, help: Option<&str>) {
    let helps = help.map(|help| Level::HELP.message(help));
    tell(&Renderer::styled().render(&[Level::ERROR.primary_title(text).elements(helps)]));
}

/// As much of the text at `range` as leaves room for its label, which follows on the same line.
fn underlined<'s>(source: &'s Source, range: &Range<usize>, label: &str) -> &'s str {
    let (mut text, column) = (&source.text[range.clone()], source.position(range.start).1);
    let room = WIDTH.saturating_sub(MARGIN + column + label.width());
    if let Some((end, _)) =
        text.char_indices().nth(room).filter(|_| room > 0 && !text.contains(['\n', '\r']))
    {
        text = &text[..end];
    }
    text
}

pub fn excerpt(
    renderer: &Renderer,
    source: &Source,
    findings: &Findings,
    diagnostic: &Diagnostic,
) -> String {
    let primary = findings.range(diagnostic.site);
    let labels = || diagnostic.labels.iter().map(|(site, text)| (findings.range(*site), text));
    let all = labels().fold(primary.clone(), |all, (range, _)| {
        all.start.min(range.start)..all.end.max(range.end)
    });
    let lines = source.lines_around(&all);
    let mut snippet = Snippet::source(source.with_line_feeds(lines.clone()))
        .path(&source.name)
        .line_start(source.position(lines.start).0);
    if labels().all(|(range, _)| range != primary) {
        let span = primary.start - lines.start..primary.end - lines.start;
        snippet = snippet.annotation(AnnotationKind::Primary.span(span));
    }
    for (mut range, text) in labels() {
        let kind = if range == primary { AnnotationKind::Primary } else { AnnotationKind::Context };
        range.end = range.start + underlined(source, &range, text).len();
        let span = range.start - lines.start..range.end - lines.start;
        snippet = snippet.annotation(kind.span(span).label(text));
    }
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let report = Group::with_title(level.primary_title(&diagnostic.message))
        .element(snippet)
        .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(wrap(note))))
        .elements(diagnostic.helps.iter().map(|help| Level::HELP.message(wrap(help))));
    renderer.clone().term_width(WIDTH).render(&[report])
}
