//! Diagnostics as the compiler would show them, with excerpts.

use crate::output::tell;
use crate::read::Findings;
use crate::source::Source;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use sentential_core::diagnostic::{Diagnostic, Severity, wrap};

/// Longer lines of source are cut down to the part that is marked.
const WIDTH: usize = 100;

/// Writes all diagnostics to standard error.
pub fn show(source: &Source, findings: &Findings) {
    for diagnostic in &findings.diagnostics {
        let Some(summary) = &diagnostic.summary else {
            tell(&(excerpt(&Renderer::styled(), source, findings, diagnostic) + "\n"));
            continue;
        };
        let (line, column) = source.position(findings.range(diagnostic.site).start);
        show_message(&format!("{}:{line}:{column}: {summary}", source.name), None);
    }
}

/// Writes an error that has no place in a file.
pub fn show_message(text: &str, help: Option<&str>) {
    let helps = help.map(|help| Level::HELP.message(help));
    tell(&Renderer::styled().render(&[Level::ERROR.primary_title(text).elements(helps)]));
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
    let mut snippet = Snippet::source(&source.text[lines.clone()])
        .path(&source.name)
        .line_start(source.position(lines.start).0);
    if labels().all(|(range, _)| range != primary) {
        let span = primary.start - lines.start..primary.end - lines.start;
        snippet = snippet.annotation(AnnotationKind::Primary.span(span));
    }
    for (range, text) in labels() {
        let kind = if range == primary { AnnotationKind::Primary } else { AnnotationKind::Context };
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
