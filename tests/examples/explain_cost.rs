//! What building the real grammars costs, and what explaining their conflicts adds.
//!
//! `SENTENTIAL_DATA=... cargo run -p sentential-tests --example explain_cost`, without `--release`:
//! that is how the macro runs in a user's build.

use sentential_core::compile::construct::construct_and_explain;
use sentential_core::explain::Evidence;
use sentential_core::grammar::Grammar;
use sentential_core::lr::{Construction, Table};
use sentential_core::machine::options::Options;
use sentential_tests::{notation, yacc};
use std::time::Instant;

const RUNS: usize = 3;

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

/// Returns the number of causes, and of those with an ambiguous sentence.
fn print_explanations(name: &str, grammar: &Grammar) -> (usize, usize) {
    let (table, building) = measure(|| Table::new(grammar, Construction::Ielr).expect("a table"));
    let (origins, options) = (notation::origins(grammar), Options::default());
    let (outcome, total) =
        measure(|| construct_and_explain(grammar, &origins, &options, &mut Vec::new()));
    let causes = &outcome.explanations;
    let ambiguous = causes.iter().filter(|cause| cause.evidence == Evidence::Ambiguous).count();
    let fixed = causes.iter().filter(|cause| !cause.fixes.is_empty()).count();
    let (conflicts, added) =
        (table.shift_reduce_count() + table.reduce_reduce_count(), total - building);
    println!("| {name} | {conflicts} | {} | {ambiguous} | {fixed} | {added:.2} |", causes.len());
    (causes.len(), ambiguous)
}

fn main() {
    println!(
        "| Grammar | Productions | `lalr` states | s | `ielr` states | s | `lr1` states | s |"
    );
    yacc::expected().keys().for_each(|name| print_constructions(name));

    println!(
        "\n| Grammar | Conflicts | Causes | Shown ambiguous | With a checked fix | Seconds added |"
    );
    let mut postgres = yacc::load("postgres");
    postgres.tokens().for_each(|token| postgres.set_precedence(token, None));
    let mut counts =
        Vec::from(["awk", "lua", "c11"].map(|name| print_explanations(name, &yacc::load(name))));
    counts.push(print_explanations("postgres without precedence", &postgres));
    let causes: usize = counts.iter().map(|count| count.0).sum();
    let ambiguous: usize = counts.iter().map(|count| count.1).sum();
    println!(
        "\n{ambiguous} of {causes} causes ({}%) got one ambiguous sentence",
        100 * ambiguous / causes
    );
}
