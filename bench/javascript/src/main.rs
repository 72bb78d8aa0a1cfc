//! Times the JavaScript example and `oxc_parser` on real packages. An argument names the only files to read.

#[path = "../../../runtime/examples/javascript"]
mod javascript {
    pub mod checks;
    pub mod grammar;
    pub mod lexical;
    pub mod strictness;
}

use std::hint::black_box;

use bench_common::inputs::{JAVASCRIPT_FILES, node_modules};
use bench_common::markdown::{Limit, Targets, print_table};
use bench_common::statistics::typical;
use cpu_time::ThreadTime;
use javascript::grammar::JavaScript;
use oxc_span::SourceType;

const ROUNDS: usize = 9;
/// A small file is read several times in a turn, so that a turn has about this many bytes.
const TURN_BYTES: usize = 3_000_000;

/// Builds and drops its result for a text, which may be a module. Tells whether the text is valid.
type Parse = fn(&str, bool) -> bool;

const CONTESTANTS: [Parse; 3] = [oxc, parse, tree_with_checks];

fn oxc(text: &str, is_module: bool) -> bool {
    let allocator = oxc_allocator::Allocator::default();
    let source_type = if is_module { SourceType::mjs() } else { SourceType::cjs() };
    black_box(oxc_parser::Parser::new(&allocator, text, source_type).parse()).diagnostics.is_empty()
}

fn parse(text: &str, is_module: bool) -> bool {
    if is_module {
        JavaScript::default().parse_module(text)
    } else {
        JavaScript::default().parse_script(text)
    }
    .is_ok()
}

fn tree_with_checks(text: &str, is_module: bool) -> bool {
    let both = if is_module {
        JavaScript::default().recover_module_with_tree(text)
    } else {
        JavaScript::default().recover_script_with_tree(text)
    };
    black_box(both).0.errors.is_empty()
}

fn main() {
    let Some(folder) = node_modules() else {
        println!("JavaScript is skipped: it needs SENTENTIAL_NODE_MODULES.");
        return;
    };
    let wanted = std::env::args().nth(1).unwrap_or_default();
    let header = ["File", "MB", "oxc, MB/s", "`parse_x`", "Tree with checks"];
    let mut rows = vec![Vec::from(header.map(String::from))];
    let (mut parses, mut trees) = (Vec::new(), Vec::new());
    for (path, is_module) in JAVASCRIPT_FILES.into_iter().filter(|it| it.0.contains(&wanted)) {
        let text = std::fs::read_to_string(folder.join(path)).expect(path);
        let repeats = TURN_BYTES.div_ceil(text.len());
        let round = |_| CONTESTANTS.map(|it| seconds(it, &text, is_module, repeats)).into();
        let times = typical(&Vec::from_iter((0..ROUNDS).map(round)));
        let (megabytes, parse, tree) =
            (text.len() as f64 / 1e6, times[1] / times[0], times[2] / times[0]);
        rows.push(vec![
            path.rsplit('/').next().unwrap_or(path).to_owned(),
            format!("{megabytes:.2}"),
            format!("{:.0}", megabytes / times[0]),
            format!("{parse:.2}"),
            format!("{tree:.2}"),
        ]);
        parses.push(parse);
        trees.push(tree);
    }
    print_table(&rows, 1..);
    let mean = |ratios: &[f64]| Some(ratios.iter().sum::<f64>() / ratios.len() as f64);
    let most = |ratios: &[f64]| ratios.iter().copied().reduce(f64::max);
    let mut targets = Targets::default();
    targets.add("`parse_x`: mean time against oxc", mean(&parses), Limit::AtMost(1.0));
    targets.add("Tree with checks: mean time against oxc", mean(&trees), Limit::AtMost(1.5));
    targets.add("Tree with checks: most time against oxc", most(&trees), Limit::AtMost(2.5));
    targets.print();
}

/// The CPU time of one parse.
fn seconds(parse: Parse, text: &str, is_module: bool, repeats: usize) -> f64 {
    let start = ThreadTime::now();
    (0..repeats).for_each(|_| assert!(parse(black_box(text), is_module), "a package is valid"));
    start.elapsed().as_secs_f64() / repeats as f64
}
