//! Times the contestants in turn, so that a slow spell of the machine falls on all alike.

use std::hint::black_box;

use bench_common::inputs::Workload;
use bench_common::statistics::typical;
use bench_common::{Contestant, Language, Output};
use bench_peers::{HAND_WRITTEN, LALRPOP_TABLES};
use cpu_time::ThreadTime;

#[derive(Default)]
pub struct Results {
    pub heats: Vec<Heat>,
    /// Workloads that did not run, each with what it needs.
    pub skipped: Vec<(&'static str, &'static str)>,
}

/// The results on one workload.
pub struct Heat {
    pub workload: &'static str,
    pub language: Language,
    pub bytes: usize,
    /// Each contestant's typical time in seconds.
    pub times: Vec<(&'static str, f64)>,
}

impl Heat {
    pub fn time(&self, contestant: &str) -> Option<f64> {
        self.times.iter().find(|(name, _)| *name == contestant).map(|&(_, time)| time)
    }

    pub fn ratio(&self, contestant: &str, base: &str) -> Option<f64> {
        Some(self.time(contestant)? / self.time(base)?)
    }

    /// The contestant whose time counts as 1.
    pub fn baseline(&self) -> (&'static str, f64) {
        let timed = |name| Some((name, self.time(name)?));
        timed(HAND_WRITTEN).or(timed(LALRPOP_TABLES)).unwrap_or(self.times[0])
    }
}

pub fn is_ours(contestant: &str) -> bool {
    bench_ours::contestants().iter().any(|ours| ours.name == contestant)
}

/// What a variant of one of our parsers is compared with.
pub fn base_of(contestant: &str) -> Option<&'static str> {
    bench_ours::contestants().iter().find(|ours| ours.name == contestant)?.base
}

pub fn measure(
    workload: &Workload,
    texts: &[String],
    contestants: &[Contestant],
    rounds: u16,
) -> Heat {
    let time = |contestant| {
        // An untimed run first, so that nobody inherits the heap and caches of another.
        seconds(contestant, texts);
        seconds(contestant, texts)
    };
    let rounds: Vec<Vec<f64>> =
        (0..rounds).map(|_| contestants.iter().map(time).collect()).collect();
    let times = contestants.iter().map(|one| one.name).zip(typical(&rounds)).collect();
    let bytes = texts.iter().map(String::len).sum();
    Heat { workload: workload.name, language: workload.language, bytes, times }
}

/// The CPU time to parse each text once. The trees are dropped after the clock stops.
pub fn seconds(contestant: &Contestant, texts: &[String]) -> f64 {
    let mut outputs = Vec::with_capacity(texts.len());
    let start = ThreadTime::now();
    timed_parse(contestant, texts, &mut outputs);
    start.elapsed().as_secs_f64()
}

/// Kept as a function for `callgrind --toggle-collect='*timed_parse'`.
#[inline(never)]
fn timed_parse<'input>(
    contestant: &Contestant,
    texts: &'input [String],
    outputs: &mut Vec<Output<'input>>,
) {
    for text in texts {
        outputs.push(black_box(contestant.parse)(text).expect("a workload's texts are valid"));
    }
}
