//! Breaks real Lua files and recovers from the damage, with Sentential and with lrpar.
//!
//! Usage: `bench-recovery [--ours] [SEED]`. `--ours` leaves out lrpar, which takes minutes.

mod peer;

use bench_common::markdown::{Limit, Targets, print_table};
use bench_recovery::lua::grammar::Lua;
use bench_recovery::{edits, tokens};
use peer::Lrpar;
use sentential::ErrorKind;
use std::error::Error;
use std::time::{Duration, Instant};

/// For each number of edits, from one to three.
const CASES: usize = 1_000;

struct Case {
    edits: usize,
    text: String,
}

struct Outcome {
    has_tree: bool,
    errors: usize,
    time: Duration,
}

fn main() -> Result<(), Box<dyn Error>> {
    let (flags, seeds): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|a| a == "--ours");
    let seed = seeds.first().map_or(Ok(1), |seed| seed.parse())?;
    let files = bench_common::inputs::lua().map_err(|missing| format!("needs {missing}"))?;
    let lrpar = Lrpar::new();
    assert!(files.iter().all(|file| lrpar.recover(file).errors == 0 && recover(file).errors == 0));
    let cases = broken_copies(&files, seed);
    println!("{} broken copies of {} files, seed {seed}\n", cases.len(), files.len());

    let header = ["Parser", "Full tree", "One edit, one error", "Errors per edit"];
    let header = header.into_iter().chain(["Median ms", "Mean ms", "Worst ms"]);
    let ours: Vec<_> = cases.iter().map(|case| recover(&case.text)).collect();
    let mut rows = vec![header.map(String::from).collect(), row("Sentential", &cases, &ours)];
    if flags.is_empty() {
        let theirs: Vec<_> = cases.iter().map(|case| lrpar.recover(&case.text)).collect();
        assert!(theirs.iter().all(|outcome| outcome.errors > 0), "the grammars differ");
        rows.push(row("lrpar", &cases, &theirs));
    }
    print_table(&rows, 1..);

    let (recovered, single) = rates(&cases, &ours);
    let mut targets = Targets::default();
    targets.add("% recovered to a full tree", Some(recovered), Limit::AtLeast(98.5));
    targets.add("% of single edits that give one error", Some(single), Limit::AtLeast(90.0));
    targets.print();
    Ok(())
}

/// Edits that leave the syntax valid are drawn again.
fn broken_copies(files: &[String], seed: u64) -> Vec<Case> {
    let mut files: Vec<_> = files.iter().map(|file| (file, tokens::of_lua(file))).collect();
    files.retain(|(_, tokens)| !tokens.is_empty());
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut cases = Vec::new();
    while cases.len() < 3 * CASES {
        let (file, tokens) = &files[rng.usize(..files.len())];
        let edits = 1 + cases.len() / CASES;
        let text = edits::edit(&mut rng, file, tokens, edits);
        if Lua.parse_block(&text).is_err_and(|error| !matches!(error.kind(), ErrorKind::User(_))) {
            cases.push(Case { edits, text });
        }
    }
    cases
}

/// The time includes lexing and building the tree.
fn recover(text: &str) -> Outcome {
    let started = Instant::now();
    let recovered = Lua.recover_block(text);
    let time = started.elapsed();
    Outcome { has_tree: recovered.value.is_some(), errors: recovered.errors.len(), time }
}

/// The percentage with a tree, and that of single edits with a tree and just one error.
fn rates(cases: &[Case], outcomes: &[Outcome]) -> (f64, f64) {
    let recovered = outcomes.iter().filter(|outcome| outcome.has_tree).count();
    let single = cases.iter().zip(outcomes).filter(|(case, _)| case.edits == 1);
    let single = single.filter(|(_, outcome)| outcome.has_tree && outcome.errors == 1).count();
    (100.0 * recovered as f64 / cases.len() as f64, 100.0 * single as f64 / CASES as f64)
}

fn row(name: &str, cases: &[Case], outcomes: &[Outcome]) -> Vec<String> {
    let (recovered, single) = rates(cases, outcomes);
    let errors: usize = outcomes.iter().map(|outcome| outcome.errors).sum();
    let edits: usize = cases.iter().map(|case| case.edits).sum();
    let mut times: Vec<f64> = outcomes.iter().map(|o| o.time.as_secs_f64() * 1e3).collect();
    times.sort_by(f64::total_cmp);
    let mean = times.iter().sum::<f64>() / times.len() as f64;
    let numbers =
        [errors as f64 / edits as f64, times[times.len() / 2], mean, times[times.len() - 1]];
    let cells = [name.to_owned(), format!("{recovered:.1}%"), format!("{single:.1}%")];
    cells.into_iter().chain(numbers.map(|number| format!("{number:.2}"))).collect()
}
