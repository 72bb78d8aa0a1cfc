//! `sentential report`: one HTML page that needs no other file.

mod conflicts;
mod data;
mod forks;
mod railroad;

use super::check;
use crate::args::GrammarFile;
use crate::end_token;
use crate::examine::{self, Examination};
use crate::failure::Failure;
use crate::forks::Forks;
use crate::output::{deliver, tell};
use crate::read::{self, Document, Findings, Model};
use crate::source::Source;
use crate::{progress, render};
use annotate_snippets::Renderer;
use sentential_core::diagnostic::{Diagnostic, names};
use sentential_core::explain::MAX_REPORTS;
use sentential_core::grammar::{RuleId, Symbol};
use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;

/// The page may load nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

struct Page<'a> {
    source: &'a Source,
    findings: &'a Findings,
    model: &'a Model,
    examination: Examination<'a>,
    forks: Forks,
    classes: Option<[(&'static str, bool); 5]>,
}

pub fn run(file: &GrammarFile, output: Option<&Path>) -> Result<(), Failure> {
    let Document { source, mut findings, model } = read::open(file)?;
    let Some(model) = model else {
        render::show(&source, &findings);
        return Err(Failure::Reported);
    };
    let mut examination = end_token::examine(&model, &mut findings);
    if findings.has_errors() {
        tell("note: the grammar has faults, which the report shows");
    }
    conflicts::explain_expected(&model, &mut examination);
    let forks = Forks::of(&model, &examination);
    let classes = examine::classes(&model);
    let page =
        Page { source: &source, findings: &findings, model: &model, examination, forks, classes };
    deliver(output, |out| page.write(out))
}

/// Text for the inside of an element or a quoted attribute.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A message, with what it has in backticks as code.
fn prose(text: &str) -> String {
    let piece = |(index, piece)| match index % 2 {
        0 => escape(piece),
        _ => format!("<code>{}</code>", escape(piece)),
    };
    text.split('`').enumerate().map(piece).collect()
}

/// For each written rule, the numbers of the rules that were made for its parts. They have no
/// diagram, so links to them lead to its.
fn parts(Model { grammar, written, .. }: &Model) -> Vec<Vec<usize>> {
    let mut is_placed: Vec<bool> =
        grammar.rules().map(|it| it.index() < written.rules.len()).collect();
    // A rule's copies and its combinations of flags belong to it, whichever rule uses them first.
    let declared = grammar.rules().take(written.rules.len());
    let owners: HashMap<&str, RuleId> = declared.map(|it| (grammar.name(it), it)).collect();
    let mut variants = vec![Vec::new(); written.rules.len()];
    for rule in grammar.rules().skip(written.rules.len()) {
        if let Some(owner) = owners.get(&*names::declared(grammar, rule)) {
            variants[owner.index()].push(rule);
            is_placed[rule.index()] = true;
        }
    }
    let parts_of = |owner: RuleId| {
        let mut pending = std::mem::take(&mut variants[owner.index()]);
        let mut parts = Vec::from_iter(pending.iter().map(|rule| rule.index()));
        pending.push(owner);
        while let Some(rule) = pending.pop() {
            for symbol in
                grammar.alternatives(rule).iter().flat_map(|&id| &grammar.production(id).symbols)
            {
                if let Symbol::Rule(part) = *symbol
                    && !std::mem::replace(&mut is_placed[part.index()], true)
                {
                    parts.push(part.index());
                    pending.push(part);
                }
            }
        }
        parts
    };
    grammar.rules().take(written.rules.len()).map(parts_of).collect()
}

impl Page<'_> {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let title = escape(&self.model.name);
        writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
        writeln!(out, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
        writeln!(out, r#"<meta http-equiv="Content-Security-Policy" content="{POLICY}">"#)?;
        writeln!(out, "<title>{title}: grammar report</title>")?;
        writeln!(out, "<style>\n{}</style>\n</head>\n<body>", include_str!("page.css"))?;
        self.write_top(out)?;
        self.write_messages(out)?;
        self.write_conflicts(out)?;
        self.write_forks(out)?;
        self.write_rules(out)?;
        self.write_scripted_sections(out)?;
        let (grammar, table) = (&self.model.grammar, self.examination.table.as_ref());
        let data = progress::during("collecting the states", || data::encode(grammar, table));
        writeln!(out, "</main>\n<script id=\"data\" type=\"application/json\">{data}</script>")?;
        writeln!(out, "<script>\n{}</script>\n</body>\n</html>", include_str!("page.js"))
    }

    fn write_top(&self, out: &mut dyn Write) -> io::Result<()> {
        let sections = [
            ("Messages", !self.split_diagnostics().0.is_empty()),
            ("Conflicts", !self.examination.explanations.is_empty()),
            ("Forks", !self.forks.causes.is_empty()),
            ("Rules", true),
            ("Sets", true),
            ("States", self.examination.table.is_some()),
            ("Tables", true),
        ];
        write!(out, "<nav><div><b>Sentential</b>")?;
        for (name, _) in sections.into_iter().filter(|(_, is_there)| *is_there) {
            write!(out, r##"<a href="#{}">{name}</a>"##, name.to_lowercase())?;
        }
        writeln!(out, "</div></nav>\n<main>\n<header><div><h1>{}</h1>", escape(&self.model.name))?;
        let (sizes, verdict) =
            (check::sizes(self.model), check::verdict(self.model, &self.examination));
        writeln!(out, "<p>{sizes} · {verdict}</p></div>")?;
        writeln!(out, r#"<ul class="classes">"#)?;
        if self.model.has_precedence() && self.classes.is_some() {
            writeln!(out, r#"<li class="scope">Without precedence:</li>"#)?;
        }
        for (name, is_in) in self.classes.into_iter().flatten() {
            let (class, mark) = if is_in { ("yes", "✓") } else { ("no", "not") };
            writeln!(out, r#"<li class="{class}">{mark} {name}</li>"#)?;
        }
        writeln!(out, "</ul></header>")
    }

    /// The other diagnostics, and those of the explanations. Expected conflicts have none.
    fn split_diagnostics(&self) -> (&[Diagnostic], &[Diagnostic]) {
        let all = &self.findings.diagnostics;
        all.split_at(all.len() - self.examination.reported.min(MAX_REPORTS))
    }

    fn excerpt(&self, diagnostic: &Diagnostic) -> String {
        escape(&render::excerpt(&Renderer::plain(), self.source, self.findings, diagnostic))
    }

    fn write_messages(&self, out: &mut dyn Write) -> io::Result<()> {
        let (messages, _) = self.split_diagnostics();
        if !messages.is_empty() {
            writeln!(out, r#"<h2 id="messages">Messages</h2>"#)?;
        }
        messages.iter().try_for_each(|found| {
            writeln!(out, r#"<pre class="card">{}</pre>"#, self.excerpt(found))
        })
    }

    fn write_rules(&self, out: &mut dyn Write) -> io::Result<()> {
        let Model { grammar, written, .. } = self.model;
        writeln!(out, "<h2 id=\"rules\">Rules</h2>\n<div class=\"diagrams\">")?;
        for ((rule, arms), parts) in grammar.rules().zip(&written.rules).zip(parts(self.model)) {
            let (number, name) = (rule.index(), escape(grammar.name(rule)));
            write!(out, r#"<article class="card" id="rule-{number}">"#)?;
            parts.iter().try_for_each(|part| write!(out, r#"<span id="rule-{part}"></span>"#))?;
            let diagram = railroad::diagram(grammar, rule, arms);
            writeln!(out, "<h3>{name}</h3><div>{diagram}</div></article>")?;
        }
        writeln!(out, "</div>")
    }

    /// The places that the script fills.
    fn write_scripted_sections(&self, out: &mut dyn Write) -> io::Result<()> {
        let has_states = self.examination.table.is_some();
        writeln!(
            out,
            "<noscript><p>The sets, the states and the tables need JavaScript.</p></noscript>"
        )?;
        writeln!(
            out,
            r#"<h2 id="sets">Sets</h2><div id="rule-sets"></div><div id="predict-sets"></div>"#
        )?;
        if has_states {
            writeln!(
                out,
                r#"<h2 id="states">States <small>items, with their lookaheads on the right</small></h2>"#
            )?;
            writeln!(out, r#"<div id="state-list"></div>"#)?;
        }
        writeln!(out, r#"<h2 id="tables">Tables</h2>"#)?;
        if has_states {
            writeln!(out, r#"<h3>ACTION and GOTO</h3><div id="lr-table"></div>"#)?;
        }
        writeln!(
            out,
            r#"<h3>LL(1), for the grammar as it is written</h3><div id="ll-table"></div>"#
        )
    }
}
