//! Times building and dropping each tree. Arguments name the only contestants to run.

use std::hint::black_box;

use bench_common::markdown::{Limit, Targets, print_table};
use bench_common::statistics::typical;
use bench_trees::{
    Build, EMMYLUA, LUA, OURS, PARSE, PYTHON, RECOVER, RUFF, TREE_SITTER, WITH_TREE,
};
use cpu_time::ThreadTime;

const ROUNDS: usize = 9;
/// The contestants take turns at about this many bytes, so that a slow spell falls on all alike.
/// Shorter turns would count how cold the one before has left the caches.
const TURN_BYTES: usize = 4_000_000;
/// One of ours, a peer, and how many times as fast as that it is to be.
const GOALS: [(&str, &str, f64); 6] = [
    (OURS, RUFF, 2.0),
    (WITH_TREE, RUFF, 1.8),
    (PARSE, RUFF, 2.0),
    (RECOVER, RUFF, 2.0),
    (OURS, TREE_SITTER, 12.0),
    (OURS, EMMYLUA, 4.0),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let header = ["Input", "MB", "Parser", "MB/s", "Relative time"];
    let (mut rows, mut targets) = (vec![Vec::from(header.map(String::from))], Targets::default());
    for workload in [PYTHON, LUA] {
        let mut contestants = [workload.contestants, workload.methods].concat();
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
        }
        let time = |name| Some(times[contestants.iter().position(|it| it.0 == name)?]);
        for (ours, peer, goal) in GOALS {
            if let Some((our_time, peer_time)) = time(ours).zip(time(peer)) {
                let what = format!("{}, {ours}: speed against {peer}", workload.name);
                targets.add(what, Some(peer_time / our_time), Limit::AtLeast(goal));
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
