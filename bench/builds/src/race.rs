//! Times a grammar on a stream of tokens, beside Bison's C parser at `-O2`.
//!
//! Each is a program that reads the kinds of the tokens from a file, parses them several times, and
//! prints a checksum of its reductions and its least time.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use bench_common::markdown::print_table;

use crate::Result;
use crate::cost::{Cost, timed};
use crate::project::{Project, scratch};

const TOKENS: usize = 1_000_000;
const ROUNDS: usize = 10;

/// A program, and what it took to build.
pub type Program = (Cost, PathBuf);

/// Writes the statements in a seeded random order, with 16 bits for each token.
pub fn stream(name: &str, statements: &[Vec<u16>]) -> Result<PathBuf> {
    let (mut random, mut kinds) = (fastrand::Rng::with_seed(1), Vec::<u16>::new());
    while kinds.len() < TOKENS {
        kinds.extend(&statements[random.usize(..statements.len())]);
    }
    let path = scratch(&format!("{name}.tokens"))?;
    fs::write(&path, Vec::from_iter(kinds.into_iter().flat_map(u16::to_le_bytes)))?;
    Ok(path)
}

/// The call must declare `Parser`, with the entry point `start`.
pub fn ours(name: &str, call: String) -> Result<Program> {
    Project::sentential(name, call, "", "")?.release_with(include_str!("race/main.rs.txt"))
}

/// `rules` has the declarations too, and a rule `parse_toplevel`.
pub fn bison(name: &str, tokens: &[&str], rules: &str) -> Result<Program> {
    let text = include_str!("race/main.y")
        .replace("/* RULES */", rules)
        .replace("/* TOKENS */", &tokens.join(", "));
    let file = |ending: &str| scratch(&format!("{name}{ending}"));
    let (grammar, source, program) = (file(".y")?, file(".c")?, file("-bison")?);
    fs::write(&grammar, text)?;
    let generating = Cost::of(timed("bison").arg("-o").args([&source, &grammar]))?;
    let compiling = Cost::of(timed("cc").args(["-O2", "-o"]).args([&program, &source]))?;
    Ok((Cost { cpu: generating.cpu + compiling.cpu, ..compiling }, program))
}

/// Prints the programs' figures, and gives the ratio of their times.
pub fn run(programs: [Program; 2], input: &Path) -> Result<f64> {
    let (mut best, mut checksums) = ([f64::INFINITY; 2], Vec::new());
    for _ in 0..ROUNDS {
        for ((_, program), best) in programs.iter().zip(&mut best) {
            let output = String::from_utf8(Command::new(program).arg(input).output()?.stdout)?;
            let (checksum, seconds) =
                output.trim().split_once(' ').ok_or("the input was refused")?;
            *best = best.min(seconds.parse()?);
            checksums.push(checksum.to_owned());
        }
    }
    if checksums.iter().any(|checksum| *checksum != checksums[0]) {
        return Err("the parsers disagree on the input".into());
    }
    let header = ["Parser", "ns for a token", "Peak MB of the process", "CPU s to build"];
    let mut rows = vec![header.map(String::from).into()];
    for ((name, (build, program)), best) in ["sentential", "bison"].iter().zip(programs).zip(best) {
        let peak = Cost::of(timed(&program.to_string_lossy()).arg(input))?.megabytes;
        let figures = [best * 1e9 / TOKENS as f64, peak, build.cpu].map(|it| format!("{it:.1}"));
        rows.push([name.to_string()].into_iter().chain(figures).collect());
    }
    print_table(&rows, 1..);
    Ok(best[0] / best[1])
}
