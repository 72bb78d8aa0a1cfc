//! Times building and dropping each tree. Arguments name the only contestants to run.

use std::hint::black_box;

use bench_common::markdown::{Limit, Targets, print_table};
use bench_common::statistics::typical;
use bench_trees::{Build, EMMYLUA, LUA, PYTHON, RUFF, TREE_SITTER};
use cpu_time::ThreadTime;

const ROUNDS: usize = 5;
/// The contestants take turns at about this many bytes, so that a slow spell falls on all alike.
/// Shorter turns would count how cold the one before has left the caches.
const TURN_BYTES: usize = 4_000_000;
const GOALS: [(&str, f64); 3] = [(RUFF, 2.0), (TREE_SITTER, 12.0), (EMMYLUA, 4.0)];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let header = ["Input", "MB", "Parser", "MB/s", "Relative time"];
    let (mut rows, mut targets) = (vec![Vec::from(header.map(String::from))], Targets::default());
    for workload in [PYTHON, LUA] {
        let mut contestants = workload.contestants.to_vec();
        contestants.retain(|it| wanted.is_empty() || wanted.iter().any(|word| it.0.contains(word)));
        let texts = match workload.texts(&contestants) {
            Ok(texts) => texts,
            Err(missing) => {
                println!("{} is skipped: it needs {missing}.\n", workload.name);
                continue;
            }
        };
        let bytes: usize = texts.iter().map(String::len).sum();
        let rounds: Vec<_> = (0..ROUNDS).map(|_| round(&contestants, &texts, bytes)).collect();
        let (times, megabytes) = (typical(&rounds), bytes as f64 / 1e6);
        for (&(name, _), time) in contestants.iter().zip(&times) {
            rows.push(vec![
                workload.name.to_owned(),
                format!("{megabytes:.1}"),
                name.to_owned(),
                format!("{:.1}", megabytes / time),
                format!("{:.2}", time / times[0]),
            ]);
            for (_, goal) in GOALS.into_iter().filter(|goal| goal.0 == name) {
                let what = format!("{} into trees: speed against {name}", workload.name);
                targets.add(what, Some(time / times[0]), Limit::AtLeast(goal));
            }
        }
    }
    print_table(&rows, 3..);
    targets.print();
}

/// Each contestant's CPU seconds for all texts.
fn round(contestants: &[(&str, Build)], texts: &[String], bytes: usize) -> Vec<f64> {
    let mut times = vec![0.0; contestants.len()];
    for turn in texts.chunks(texts.len().div_ceil(bytes.div_ceil(TURN_BYTES))) {
        for (time, &(_, build)) in times.iter_mut().zip(contestants) {
            let start = ThreadTime::now();
            timed_trees(build, turn);
            *time += start.elapsed().as_secs_f64();
        }
    }
    times
}

/// Kept as a function for `callgrind --toggle-collect='*timed_trees'`.
#[inline(never)]
fn timed_trees(build: Build, texts: &[String]) {
    texts.iter().for_each(|text| drop(black_box(build(text))));
}
