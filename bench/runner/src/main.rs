//! Checks that the contestants agree, times them, and prints the results as Markdown.

mod agreement;
mod chart;
mod table;
mod targets;
mod timing;

use std::path::PathBuf;
use std::process::ExitCode;
use std::{fs, thread};

use bench_common::Contestant;
use bench_common::inputs::{WORKLOADS, Workload};
use clap::Parser;
use timing::Results;

/// The recursive peers need this much for the deepest files of the JSON conformance suite.
const STACK_BYTES: usize = 256 << 20;

/// Checks that the parsers give equal results, then times them in turn.
#[derive(Parser)]
struct Options {
    /// Only workloads whose names contain one of these
    #[arg(short, long, value_delimiter = ',')]
    workload: Vec<String>,
    /// Only contestants whose names contain one of these
    #[arg(short, long, value_delimiter = ',')]
    contestant: Vec<String>,
    /// How many times each contestant is timed on each workload
    #[arg(short, long, default_value_t = 30, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// For a profiler: only parse, this many times, within the function `timed_parse`
    #[arg(long, value_name = "N", conflicts_with_all = ["rounds", "chart"])]
    repeat: Option<u32>,
    /// Also write the results as an SVG chart
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

fn main() -> ExitCode {
    let options = Options::parse();
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || run(&options));
    match worker.expect("a thread can be started").join() {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(message)) => eprintln!("error: {message}"),
        Err(_) => {}
    }
    ExitCode::FAILURE
}

fn run(options: &Options) -> Result<(), String> {
    let heats = select(options)?;
    if let Some(count) = options.repeat {
        return repeat(&heats, count);
    }
    let mut results = Results::default();
    for (workload, contestants) in &heats {
        match (workload.load)() {
            Ok(texts) => {
                agreement::check(workload, &texts, contestants)?;
                results.heats.push(timing::measure(workload, &texts, contestants, options.rounds));
            }
            Err(needed) => results.skipped.push((workload.name, needed)),
        }
    }
    table::print(&results);
    targets::print(&results);
    let Some(path) = &options.chart else { return Ok(()) };
    fs::write(path, chart::draw(&results)).map_err(|error| format!("{}: {error}", path.display()))
}

/// The workloads that pass the filters, each with its contestants that do.
fn select(options: &Options) -> Result<Vec<(&'static Workload, Vec<Contestant>)>, String> {
    let passes = |filters: &[String], name: &str| {
        filters.is_empty() || filters.iter().any(|filter| name.contains(filter))
    };
    let mut chosen = [bench_ours::contestants(), bench_peers::contestants()].concat();
    chosen.retain(|contestant| passes(&options.contestant, contestant.name));
    let mut heats = Vec::new();
    for workload in WORKLOADS.iter().filter(|workload| passes(&options.workload, workload.name)) {
        let mut contestants = chosen.clone();
        contestants.retain(|contestant| contestant.language == workload.language);
        if !contestants.is_empty() {
            heats.push((workload, contestants));
        }
    }
    if heats.is_empty() { Err("nothing passes the filters".into()) } else { Ok(heats) }
}

fn repeat(heats: &[(&Workload, Vec<Contestant>)], count: u32) -> Result<(), String> {
    for (Workload { name, load, .. }, contestants) in heats {
        let texts = load().map_err(|needed| format!("{name} needs {needed}"))?;
        for contestant in contestants {
            let seconds: f64 = (0..count).map(|_| timing::seconds(contestant, &texts)).sum();
            println!("{} on {name}, {count} times: {seconds:.4} s", contestant.name);
        }
    }
    Ok(())
}
