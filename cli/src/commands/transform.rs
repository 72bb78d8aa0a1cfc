//! `sentential transform`.

use crate::args::Transformation;
use crate::failure::Failure;
use crate::output::{deliver, tell};
use crate::read::{Model, bnf};
use crate::{progress, text};
use sentential_core::grammar::Grammar;
use sentential_core::transform::{self, Pushdown, TooLarge};
use std::io::{self, Write};
use std::path::Path;

pub fn run(model: &Model, steps: &[Transformation], output: Option<&Path>) -> Result<(), Failure> {
    if steps.iter().rev().skip(1).any(|&step| step == Transformation::Pushdown) {
        return Err(Failure::usage("`pushdown` gives no grammar, so it must be the last step"));
    }
    if model.is_restricted() {
        let message = "a grammar with `!`, gap attributes or implied tokens cannot be transformed";
        return Err(Failure::fault(message)
            .help("BNF has no way to say them, so the result would have another language"));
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
        Some(Transformation::Pushdown) => deliver(output, |out| write_pushdown(out, &grammar)),
        _ => deliver(output, |out| bnf::write::write(out, &grammar)),
    }
}

fn apply(grammar: Grammar, step: Transformation) -> Result<Grammar, TooLarge> {
    match step {
        Transformation::NoLeftRecursion => transform::remove_left_recursion(&grammar),
        Transformation::LeftFactored => transform::left_factor(&grammar),
        Transformation::NoEmpty => transform::remove_empty(&grammar),
        Transformation::NoUnit => transform::remove_units(&grammar),
        Transformation::NoUseless => Ok(transform::remove_useless(&grammar)),
        Transformation::Chomsky => transform::chomsky(&grammar),
        Transformation::Greibach => transform::greibach(&grammar),
        Transformation::Pushdown => Ok(grammar),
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
