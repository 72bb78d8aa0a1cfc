//! `sentential transform`.

use crate::args::Step;
use crate::failure::Failure;
use crate::output::{deliver, tell};
use crate::read::{Model, bnf};
use crate::{progress, text};
use sentential_core::grammar::Grammar;
use sentential_core::transform::{self, Pushdown, TooLarge};
use std::io::{self, Write};
use std::path::Path;

pub fn run(model: &Model, steps: &[Step], output: Option<&Path>) -> Result<(), Failure> {
    if steps.iter().rev().skip(1).any(|&step| step == Step::Pushdown) {
        return Err(Failure::usage("`pushdown` gives no grammar, so it must be the last step"));
    }
    let apply_all =
        || steps.iter().try_fold(model.grammar.clone(), |grammar, &step| apply(grammar, step));
    let grammar = progress::during("transforming", apply_all).map_err(|error| {
        Failure::fault(error.to_string())
            .help("try `no-useless` first; `chomsky` removes empty rules without this growth")
    })?;
    if model.has_precedence() {
        tell("note: precedence is left out, so the result has every reading of the productions");
    }
    match steps.last() {
        Some(Step::Pushdown) => deliver(output, |out| write_pushdown(out, &grammar)),
        _ => deliver(output, |out| bnf::write::write(out, &grammar)),
    }
}

fn apply(grammar: Grammar, step: Step) -> Result<Grammar, TooLarge> {
    match step {
        Step::NoLeftRecursion => transform::remove_left_recursion(&grammar),
        Step::LeftFactored => transform::left_factor(&grammar),
        Step::NoEmpty => transform::remove_empty(&grammar),
        Step::NoUnit => transform::remove_units(&grammar),
        Step::NoUseless => Ok(transform::remove_useless(&grammar)),
        Step::Chomsky => transform::chomsky(&grammar),
        Step::Greibach => transform::greibach(&grammar),
        Step::Pushdown => Ok(grammar),
    }
}

fn write_pushdown(out: &mut dyn Write, grammar: &Grammar) -> io::Result<()> {
    let automaton = Pushdown::new(grammar);
    let starts: Vec<&str> = automaton.starts.iter().map(|&start| grammar.name(start)).collect();
    writeln!(
        out,
        "One state, q. The stack begins as {}; an empty one accepts.\n",
        starts.join(" or ")
    )?;
    let rows = automaton.transitions.iter().map(|transition| {
        let (kind, read) =
            transition.read.map_or(("expand", "ε"), |on| ("match", grammar.name(on)));
        let from = format!("δ(q, {read}, {})", grammar.name(transition.pop));
        vec![kind.to_owned(), from, format!("∋ (q, {})", text::symbols(grammar, &transition.push))]
    });
    text::columns(out, &rows.collect::<Vec<_>>())
}
