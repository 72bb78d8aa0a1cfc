//! Each cause of conflicts, with its two readings drawn as trees.

use super::{Page, escape, prose};
use crate::examine::Examination;
use crate::progress;
use crate::read::Model;
use crate::text::{self, count};
use sentential_core::analysis::Analysis;
use sentential_core::diagnostic::{Diagnostic, names};
use sentential_core::explain::{
    self, Decision, Derivation, Evidence, Explanation, ItemDerivation, MAX_REPORTS, Piece,
};
use sentential_core::grammar::{Grammar, StateId, Symbol};
use std::io::{self, Write};

/// The most states that one cause links to.
const MAX_STATE_LINKS: usize = 20;

/// Conflicts that the grammar expects are no errors, but are worth drawing all the same.
pub fn explain_expected(model: &Model, examination: &mut Examination) {
    let Some(table) = examination.table.as_ref().filter(|_| examination.parser.is_some()) else {
        return;
    };
    let mut open = table.conflicts().to_vec();
    open.retain(|found| {
        examination
            .conflicts
            .binary_search_by_key(&(found.state, found.token), |left| (left.state, left.token))
            .is_ok()
    });
    if !open.is_empty() {
        let explain = || explain::lr(table, &open, &model.origins, &model.options);
        examination.explanations = progress::during("explaining the conflicts", explain);
    }
}

impl Page<'_> {
    pub(super) fn write_conflicts(&self, out: &mut dyn Write) -> io::Result<()> {
        let (grammar, explanations) = (&self.model.grammar, &self.examination.explanations);
        if explanations.is_empty() {
            return Ok(());
        }
        let mut causes = count(explanations.len(), "cause");
        if explanations.len() > MAX_REPORTS {
            causes += &format!(", of which the first {MAX_REPORTS} are shown");
        }
        writeln!(out, r#"<h2 id="conflicts">Conflicts <small>{causes}</small></h2>"#)?;
        let (analysis, (_, errors)) = (Analysis::new(grammar), self.split_diagnostics());
        for (index, explanation) in explanations.iter().take(MAX_REPORTS).enumerate() {
            let title =
                explain::diagnostic(grammar, &analysis, &self.model.origins, explanation).message;
            writeln!(out, r#"<article class="card clash"><h3>{}</h3>"#, prose(&title))?;
            self.write_conflict(out, explanation, errors.get(index))?;
            writeln!(out, "</article>")?;
        }
        Ok(())
    }

    fn write_conflict(
        &self,
        out: &mut dyn Write,
        explanation: &Explanation,
        error: Option<&Diagnostic>,
    ) -> io::Result<()> {
        let claim = match explanation.evidence {
            Evidence::Ambiguous => "The grammar is ambiguous: one example has both of these trees.",
            Evidence::SharedPrefix => "These examples agree up to the token after the dot.",
            Evidence::Separate => "The parser does not tell these two examples apart at the dot.",
        };
        writeln!(out, r#"<div class="hint">{claim}{}</div>"#, self.state_links(explanation))?;
        self.write_readings(out, explanation)?;
        let Some(error) = error else { return Ok(()) };
        for help in &error.helps {
            writeln!(out, r#"<p class="fix"><b>Fix:</b> {}</p>"#, prose(help))?;
        }
        writeln!(
            out,
            "<details><summary>The whole message</summary><pre>{}</pre></details>",
            self.excerpt(error)
        )
    }

    pub(super) fn write_readings(
        &self,
        out: &mut dyn Write,
        explanation: &Explanation,
    ) -> io::Result<()> {
        writeln!(out, r#"<div class="readings">"#)?;
        for side in &explanation.derivations {
            let (caption, tree) =
                (caption(&self.model.grammar, side), tree(&self.model.grammar, &side.derivation));
            writeln!(
                out,
                r#"<figure><figcaption>{caption}</figcaption><div class="tree">{tree}</div></figure>"#
            )?;
        }
        writeln!(out, "</div>")
    }

    pub(super) fn state_links(&self, explanation: &Explanation) -> String {
        if self.examination.table.is_none() {
            return String::new();
        }
        let mut states: Vec<StateId> =
            explanation.conflicts.iter().map(|&(state, _)| state).collect();
        states.dedup();
        let link = |state: &StateId| format!(r##"<a href="#state-{0}">{0}</a>"##, state.index());
        let links: Vec<String> = states.iter().take(MAX_STATE_LINKS).map(link).collect();
        let more = if states.len() > MAX_STATE_LINKS { " and more" } else { "" };
        format!(
            " See state{} {}{more}.",
            if states.len() == 1 { "" } else { "s" },
            links.join(", ")
        )
    }
}

fn caption(grammar: &Grammar, side: &ItemDerivation) -> String {
    let production = side.production.map(|id| escape(&text::written_production(grammar, id)));
    match (side.step, production) {
        (Decision::End, Some(production)) => format!("End <code>{production}</code>"),
        (_, Some(production)) => format!("Go on with <code>{production}</code>"),
        (_, None) => "End the input".to_owned(),
    }
}

/// Nested lists, which the style sheet lays out as a tree.
fn tree(grammar: &Grammar, derivation: &Derivation) -> String {
    let node = |symbol: Symbol| match symbol {
        Symbol::Token(_) => {
            format!(r#"<span class="token">{}</span>"#, escape(grammar.name(symbol)))
        }
        Symbol::Rule(rule) => {
            format!(
                r##"<a href="#rule-{}">{}</a>"##,
                rule.index(),
                escape(names::written(grammar, rule))
            )
        }
    };
    let html = derivation.pieces.iter().map(|piece| match *piece {
        Piece::Open(id) => {
            let production = grammar.production(id);
            let empty = if production.symbols.is_empty() { "<li>ε</li>" } else { "" };
            format!("<li>{}<ul>{empty}", node(production.rule.into()))
        }
        Piece::Close => "</ul></li>".to_owned(),
        Piece::Leaf(symbol) => format!("<li>{}</li>", node(symbol)),
        Piece::Empty(rule) => format!("<li>{}<ul><li>ε</li></ul></li>", node(rule.into())),
        Piece::Point => r#"<li><b class="dot">•</b></li>"#.to_owned(),
    });
    format!("<ul>{}</ul>", html.collect::<String>())
}
