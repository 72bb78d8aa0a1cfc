//! Each cause of forks, with its two readings drawn as those of a conflict are.

use super::{Page, escape, prose};
use sentential_core::explain::{Fork, ForkText, MAX_REPORTS};
use std::io::{self, Write};

impl Page<'_> {
    pub(super) fn write_forks(&self, out: &mut dyn Write) -> io::Result<()> {
        let causes = &self.forks.causes;
        if causes.is_empty() {
            return Ok(());
        }
        let mut summary = self.forks.summary();
        if causes.len() > MAX_REPORTS {
            summary += &format!("; the first {MAX_REPORTS} are shown");
        }
        writeln!(out, r#"<h2 id="forks">Forks <small>{summary}</small></h2>"#)?;
        causes.iter().take(MAX_REPORTS).try_for_each(|(it, text)| self.write_fork(out, it, text))
    }

    fn write_fork(&self, out: &mut dyn Write, fork: &Fork, text: &ForkText) -> io::Result<()> {
        let (class, claim) = match fork.ambiguity {
            Some(_) => {
                let input = escape(&text.examples[0]);
                (
                    "card clash",
                    format!("The input <code>{input}</code> has both of these readings."),
                )
            }
            None => ("card", "A bounded search found no input with both readings.".to_owned()),
        };
        let (line, _) = self.source.position(self.findings.range(text.site).start);
        writeln!(out, r#"<article class="{class}"><h3>Line {line}: {}</h3>"#, prose(&text.title))?;
        writeln!(out, r#"<div class="hint">{claim}{}</div>"#, self.state_links(&fork.explanation))?;
        self.write_readings(out, &fork.explanation)?;
        if let Some(outcome) = &text.outcome {
            writeln!(out, "<p><b>Outcome:</b> {}.</p>", escape(outcome))?;
        }
        writeln!(out, "</article>")
    }
}
