//! Measures a fork that stays open over a large literal, beside a grammar that needs no fork for it.

use std::path::Path;
use std::process::Command;

use bench_common::markdown::Limit::AtMost;
use bench_common::markdown::{Targets, print_table};

use crate::Result;
use crate::cost::{Cost, timed};
use crate::project::Project;

const ROUNDS: usize = 5;
/// Each parse runs with this much address space.
const MAX_BYTES: u64 = 2 << 30;

/// A `[`, then `unit` until there are so many `bytes`, and then `end`. Each byte is a token.
#[derive(Clone, Copy)]
struct Input {
    unit: &'static str,
    bytes: usize,
    end: &'static str,
}

const VALID: Input = Input { unit: "[a,a],", bytes: 12_000_000, end: "a]" };
const UNCLOSED: Input = Input { end: "a", ..VALID };
const HUGE: Input = Input { bytes: 120_000_000, ..VALID };
const HUGE_AND_DEEP: Input = Input { unit: "a,[", bytes: 120_000_000, end: "" };

/// The least time of a parse, the peak memory of its process, and how it has ended.
struct Measured {
    seconds: f64,
    megabytes: f64,
    outcome: String,
}

pub fn measure(targets: &mut Targets) -> Result<()> {
    let grammar = include_str!("literal/grammar.rs.txt").to_owned();
    let project = Project::sentential("literal", grammar, "", "")?;
    let (_, program) = project.release_with(include_str!("literal/main.rs.txt"))?;

    let header = [
        "A fork over 12 MB",
        "ns for a token",
        "Without forks",
        "Ratio",
        "Bytes added for a token",
    ];
    let mut rows = vec![header.map(String::from).into()];
    for (label, method, input) in [
        ("`parse_x`, no actions", "parse", VALID),
        ("`parse_x`, an AST", "ast", VALID),
        ("`recover_x`, no actions", "recover", VALID),
        ("`tree_x`", "tree", VALID),
        ("Unclosed, `parse_x`", "parse", UNCLOSED),
        ("Unclosed, `recover_x`", "recover", UNCLOSED),
    ] {
        let forking = run(&program, ["forking", method], input, ROUNDS)?;
        let plain = run(&program, ["plain", method], input, ROUNDS)?;
        if forking.outcome != plain.outcome {
            return Err(format!("the grammars disagree: {label}").into());
        }
        let (ratio, tokens) = (forking.seconds / plain.seconds, input.bytes as f64);
        let added = (forking.megabytes - plain.megabytes) * 1e6 / tokens;
        let figures = [forking.seconds * 1e9 / tokens, plain.seconds * 1e9 / tokens, ratio, added];
        rows.push(
            [label.to_owned()].into_iter().chain(figures.map(|it| format!("{it:.1}"))).collect(),
        );
        if forking.outcome == "Accepted" {
            targets.add(
                format!("An open fork, {label}: time against no fork"),
                Some(ratio),
                AtMost(3.0),
            );
        }
        targets.add(format!("An open fork, {label}: bytes for a token"), Some(added), AtMost(32.0));
    }
    print_table(&rows, 1..);

    let header = ["A fork over 120 MB", "Outcome", "Seconds", "Peak MB besides the text"];
    let mut rows = vec![header.map(String::from).into()];
    for (label, input) in [("One list", HUGE), ("Lists that only open", HUGE_AND_DEEP)] {
        let Measured { seconds, megabytes, outcome } =
            run(&program, ["forking", "parse"], input, 1)?;
        let held = megabytes - input.bytes as f64 / 1e6;
        rows.push(vec![label.to_owned(), outcome, format!("{seconds:.1}"), format!("{held:.0}")]);
        targets.add(
            format!("120 MB, {label}: MB that the parser holds"),
            Some(held),
            AtMost(1073.0),
        );
    }
    print_table(&rows, 2..);
    Ok(())
}

fn run(program: &Path, parser: [&str; 2], input: Input, rounds: usize) -> Result<Measured> {
    let limited = |mut command: Command| {
        command.arg(format!("--as={MAX_BYTES}")).arg(program).args(parser);
        command.args([input.unit, &(input.bytes / input.unit.len()).to_string(), input.end]);
        command
    };
    let megabytes = Cost::of(&mut limited(timed("prlimit")))?.megabytes;
    let mut best = Measured { seconds: f64::INFINITY, megabytes, outcome: String::new() };
    for _ in 0..rounds {
        let output = String::from_utf8(limited(Command::new("prlimit")).output()?.stdout)?;
        let (seconds, outcome) = output.trim().split_once(' ').ok_or("a parser has failed")?;
        (best.seconds, best.outcome) = (best.seconds.min(seconds.parse()?), outcome.to_owned());
    }
    Ok(best)
}
