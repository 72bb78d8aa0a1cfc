//! Prints the peak heap of a parse against the input's length and depth.
//!
//! The arithmetic grammar's actions allocate nothing, so every byte is the parser's own.

use bench_common::arithmetic::random_statements;
use bench_common::markdown::{Limit, Targets, print_table};
use bench_common::{Contestant, Language};

fn main() {
    let mut parsers = bench_ours::CONTESTANTS.to_vec();
    parsers.retain(|parser| parser.language == Language::Arithmetic);

    // Copies of one block, so that the length grows and the greatest depth does not.
    let block = random_statements(100_000);
    let nested = |depth| format!("{}1{};", "1+(".repeat(depth), ")".repeat(depth));
    let inputs = [
        ("`7;`", "7;".to_owned()),
        ("0.1 MB of statements", block.clone()),
        ("1 MB of statements", block.repeat(10)),
        ("10 MB of statements", block.repeat(100)),
        ("One sum of 1,000,000 terms", "1+".repeat(999_999) + "1;"),
        ("`1+(` nested 10,000 deep", nested(10_000)),
        ("`1+(` nested 100,000 deep", nested(100_000)),
        ("`1+(` nested 1,000,000 deep", nested(1_000_000)),
    ];

    let names = parsers.iter().map(|parser| parser.name);
    let mut rows =
        vec![["Peak heap in bytes"].into_iter().chain(names).map(String::from).collect()];
    for (label, text) in &inputs {
        let peaks = parsers.iter().map(|parser| peak_bytes(parser, text).to_string());
        rows.push([label.to_string()].into_iter().chain(peaks).collect());
    }
    print_table(&rows, 1..);

    let mut targets = Targets::default();
    for parser in &parsers {
        let [short, long] = [1, 100].map(|copies| peak_bytes(parser, &block.repeat(copies)));
        let what = format!("{}: bytes added by 100 times the length", parser.name);
        targets.add(what, Some(long as f64 - short as f64), Limit::AtMost(0.0));
    }
    targets.print();
}

fn peak_bytes(parser: &Contestant, text: &str) -> u64 {
    allocation_counter::measure(|| assert!((parser.parse)(text).is_some())).bytes_max
}
