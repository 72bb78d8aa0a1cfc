//! The list of forks that `check` prints, in a few lines for each cause.

use crate::forks::Forks;
use crate::read::Findings;
use crate::source::Source;
use crate::text::printable;
use sentential_core::explain::ForkText;
use std::io::{self, Write};

pub fn write(
    out: &mut dyn Write,
    source: &Source,
    findings: &Findings,
    forks: &Forks,
) -> io::Result<()> {
    if forks.causes.is_empty() {
        return Ok(());
    }
    writeln!(out, "forks: {}", forks.summary())?;
    for (_, text) in &forks.causes {
        let (line, _) = source.position(findings.range(text.site).start);
        writeln!(out, "\nline {line}: {}", printable(&text.title))?;
        details(text).iter().try_for_each(|detail| writeln!(out, "  {}", printable(detail)))?;
    }
    Ok(())
}

fn details(ForkText { steps, examples, outcome, .. }: &ForkText) -> Vec<String> {
    let is_shared = examples[0] == examples[1];
    let mut lines = Vec::from_iter(is_shared.then(|| examples[0].clone()));
    for (index, (step, example)) in steps.iter().zip(examples).enumerate() {
        lines.push(format!("{}. {step}", index + 1));
        lines.extend((!is_shared).then(|| format!("   {example}")));
    }
    lines.extend(outcome.clone());
    lines
}
