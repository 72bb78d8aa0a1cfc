//! What building the real grammars costs, and what explaining their conflicts adds.
//!
//! `SENTENTIAL_DATA=... cargo run -p sentential-tests --example explain_cost`, without `--release`:
//! that is how the macro runs in a user's build. It fails if explaining misses its target.

use sentential_core::compile::construct::construct_and_explain;
use sentential_core::explain::Evidence;
use sentential_core::grammar::Grammar;
use sentential_core::lr::{Construction, Table};
use sentential_core::machine::options::Options;
use sentential_tests::{notation, yacc};
use std::process::ExitCode;
use std::time::Instant;

const RUNS: usize = 3;
/// What explaining may add for one grammar.
const TARGET_SECONDS: f64 = 1.0;

/// The process's CPU seconds where Linux tells them, so that other work does not count.
fn cpu_seconds() -> Option<f64> {
    let statistics = std::fs::read_to_string("/proc/self/schedstat").ok()?;
    Some(statistics.split(' ').next()?.parse::<f64>().ok()? / 1e9)
}

/// The result, and the seconds of the fastest run.
fn measure<T>(work: impl Fn() -> T) -> (T, f64) {
    let runs = (0..RUNS).map(|_| {
        let (cpu, wall) = (cpu_seconds(), Instant::now());
        let result = work();
        let spent = cpu_seconds().zip(cpu).map(|(after, before)| after - before);
        (result, spent.unwrap_or(wall.elapsed().as_secs_f64()))
    });
    runs.min_by(|a, b| a.1.total_cmp(&b.1)).expect("at least one run")
}

fn print_constructions(name: &str) {
    let grammar = yacc::load(name);
    print!("| {name} | {} |", grammar.productions().len());
    for construction in [Construction::Lalr, Construction::Ielr, Construction::Lr1] {
        match measure(|| Table::new(&grammar, construction).map(|table| table.states().len())) {
            (Ok(states), seconds) => print!(" {states} | {seconds:.2} |"),
            (Err(_), seconds) => print!(" too large | {seconds:.2} |"),
        }
    }
    println!();
}

/// Returns the seconds that explaining adds, if the grammar has conflicts.
fn print_explanations(name: &str, grammar: &Grammar) -> Option<f64> {
    let (table, building) = measure(|| Table::new(grammar, Construction::Ielr).expect("a table"));
    let conflicts = table.shift_reduce_count() + table.reduce_reduce_count();
    if conflicts == 0 {
        return None;
    }
    let (origins, options) = (notation::origins(grammar), Options::default());
    let (outcome, total) =
        measure(|| construct_and_explain(grammar, &origins, &options, &mut Vec::new()));
    let (causes, added) = (&outcome.explanations, total - building);
    let ambiguous = causes.iter().filter(|cause| cause.evidence == Evidence::Ambiguous).count();
    let forked = causes.iter().filter(|cause| cause.fixes[0].edit.forks()).count();
    println!("| {name} | {conflicts} | {} | {ambiguous} | {forked} | {added:.2} |", causes.len());
    Some(added)
}

fn main() -> ExitCode {
    println!(
        "| Grammar | Productions | `lalr` states | s | `ielr` states | s | `lr1` states | s |"
    );
    let names: Vec<String> = yacc::expected().into_keys().collect();
    names.iter().for_each(|name| print_constructions(name));

    println!("\n| Grammar | Conflicts | Causes | Shown ambiguous | Fork first | Seconds added |");
    let mut seconds = Vec::new();
    for name in &names {
        let mut grammar = yacc::load(name);
        seconds.extend(print_explanations(name, &grammar));
        if grammar.tokens().any(|token| grammar.precedence(token).is_some()) {
            grammar.tokens().for_each(|token| grammar.set_precedence(token, None));
            seconds.extend(print_explanations(&format!("{name} without precedence"), &grammar));
        }
    }
    let slowest = seconds.into_iter().fold(0.0, f64::max);
    println!(
        "\nThe slowest took {slowest:.2} s to explain; the target is under {TARGET_SECONDS} s"
    );
    if slowest < TARGET_SECONDS { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
