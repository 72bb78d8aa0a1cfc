//! Times PostgreSQL's grammar on a stream of tokens, beside Bison's C parser at `-O2`.
//!
//! Each is a program that reads the kinds of the tokens from a file, parses them several times, and
//! prints a checksum of its reductions and its least time.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use bench_common::inputs::data;
use bench_common::markdown::{Limit, Targets, print_table};

use crate::Result;
use crate::cost::{Cost, timed};
use crate::project::{Project, scratch};
use crate::yacc::{Arm, Yacc};

const TOKENS: usize = 1_000_000;
const ROUNDS: usize = 10;

#[rustfmt::skip]
const PUNCTUATION: [(&str, &str); 16] = [
    ("(", "LPAREN"), (")", "RPAREN"), ("[", "LBRACKET"), ("]", "RBRACKET"), (",", "COMMA"),
    (".", "DOT"), ("+", "PLUS"), ("-", "MINUS"), ("*", "STAR"), ("/", "SLASH"), ("=", "EQ"),
    ("<", "LT"), (">", "GT"), ("::", "TYPECAST"), ("||", "OP"), (";", "SEMI"),
];

pub fn compare() -> Result<()> {
    let (mut ratio, mut targets) = (None, Targets::default());
    if let Some(path) = data("grammars/postgres.y") {
        let text = fs::read_to_string(path)?;
        let yacc = Yacc::new(&text)?;
        let input = scratch("sql.tokens")?;
        fs::write(&input, stream(&yacc.tokens())?)?;
        ratio = Some(race([ours(&yacc)?, bison(&yacc)?], &input)?);
    }
    targets.add("PostgreSQL's grammar: time against Bison's parser", ratio, Limit::AtMost(1.0));
    targets.print();
    Ok(())
}

/// Prints the programs' figures, and gives the ratio of their times.
fn race(programs: [(Cost, PathBuf); 2], input: &Path) -> Result<f64> {
    let (mut best, mut checksums) = ([f64::INFINITY; 2], Vec::new());
    for _ in 0..ROUNDS {
        for ((_, program), best) in programs.iter().zip(&mut best) {
            let output = String::from_utf8(Command::new(program).arg(input).output()?.stdout)?;
            let (checksum, seconds) = output.trim().split_once(' ').ok_or("the SQL was refused")?;
            *best = best.min(seconds.parse()?);
            checksums.push(checksum.to_owned());
        }
    }
    if checksums.iter().any(|checksum| *checksum != checksums[0]) {
        return Err("the parsers disagree on the SQL".into());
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

/// The statements in a seeded random order, as indices into `tokens` of 16 bits each.
fn stream(tokens: &[&str]) -> Result<Vec<u8>> {
    let index = |name: &str| tokens.iter().position(|token| *token == name);
    let kind = |word: &str| {
        let name = match word.as_bytes()[0] {
            b'a'..=b'z' => "IDENT",
            b'0'..=b'9' => "ICONST",
            b'\'' => "SCONST",
            b'$' => "PARAM",
            _ => PUNCTUATION.iter().find(|(mark, _)| *mark == word).map_or(word, |pair| pair.1),
        };
        let kind = index(name).or_else(|| index(&format!("{name}_P")));
        kind.map(|kind| kind as u16).ok_or(format!("`{word}` is no token"))
    };
    let mut text = include_str!("sql/statements.sql").trim().to_owned();
    for (mark, _) in PUNCTUATION {
        text = text.replace(mark, &format!(" {mark} "));
    }
    let statements = text.trim().split_inclusive(';');
    let statements = statements.map(|text| text.split_whitespace().map(kind).collect());
    let statements: Vec<Vec<u16>> = statements.collect::<std::result::Result<_, _>>()?;
    let (mut random, mut kinds) = (fastrand::Rng::with_seed(1), Vec::<u16>::new());
    while kinds.len() < TOKENS {
        kinds.extend(&statements[random.usize(..statements.len())]);
    }
    Ok(kinds.into_iter().flat_map(u16::to_le_bytes).collect())
}

/// A hash of the arm and its children. As in PostgreSQL, an arm that is one rule has no action.
fn checksum(arm: &Arm, step: fn(String, usize) -> String) -> Option<String> {
    (!arm.is_unit()).then(|| arm.children().fold(arm.number.to_string(), step))
}

fn ours(yacc: &Yacc) -> Result<(Cost, PathBuf)> {
    let patterns = (0..).zip(yacc.tokens()).map(|(kind, name)| format!("{name} = {kind},\n"));
    let lexer = format!("extern u16 {{ {} }}", String::from_iter(patterns));
    let grammar = yacc.to_macro(&lexer, "u64", |arm| {
        checksum(arm, |sum, at| format!("u64::wrapping_mul({sum}, 31).wrapping_add(child{at})"))
    });
    Project::sentential("sql", grammar, "", "")?.release_with(include_str!("sql/main.rs.txt"))
}

fn bison(yacc: &Yacc) -> Result<(Cost, PathBuf)> {
    let rules = yacc.to_bison(|arm| {
        checksum(arm, |sum, at| format!("({sum}) * 31 + ${at}")).map(|sum| format!("$$ = {sum};"))
    });
    let text = include_str!("sql/main.y")
        .replace("/* RULES */", &rules.replace("%start", "%start start // "))
        .replace("/* TOKENS */", &yacc.tokens().join(", "));
    let (grammar, source, program) = (scratch("sql.y")?, scratch("sql.c")?, scratch("sql-bison")?);
    fs::write(&grammar, text)?;
    let generating = Cost::of(timed("bison").arg("-o").args([&source, &grammar]))?;
    let compiling = Cost::of(timed("cc").args(["-O2", "-o"]).args([&program, &source]))?;
    Ok((Cost { cpu: generating.cpu + compiling.cpu, ..compiling }, program))
}
