//! Prints the peak heap of each parser on the workloads, and of ours against length and depth.

use bench_common::arithmetic::random_statements;
use bench_common::inputs::WORKLOADS;
use bench_common::markdown::{Limit, Targets, print_table};
use bench_common::{Contestant, Language};

fn main() {
    print_workloads();
    print_growth();
}

fn row(label: &str, cells: impl Iterator<Item = String>) -> Vec<String> {
    [label.to_owned()].into_iter().chain(cells).collect()
}

fn print_workloads() {
    let all = [bench_ours::contestants(), bench_peers::contestants()].concat();
    let loaded = WORKLOADS.iter().filter_map(|workload| Some((workload, (workload.load)().ok()?)));
    let loaded: Vec<_> = loaded.collect();
    let names = loaded.iter().map(|(workload, _)| workload.name.to_owned());
    let mut rows = vec![row("Peak heap in KB, with the tree", names)];
    // A variant's tree is that of its base, and dwarfs the rest.
    for Contestant { name, .. } in all.iter().filter(|it| it.base.is_none()) {
        if rows.iter().any(|row| row[0] == *name) {
            continue;
        }
        let peaks = loaded.iter().map(|(workload, texts)| {
            let parser = all.iter().find(|it| (it.name, it.language) == (name, workload.language));
            let peak = texts.iter().filter_map(|text| Some(peak_bytes(parser?, text))).max();
            peak.map_or(String::new(), |bytes| format!("{:.1}", bytes as f64 / 1e3))
        });
        rows.push(row(name, peaks));
    }
    print_table(&rows, 1..);
}

/// The arithmetic grammar's actions allocate nothing, so every byte is the parser's own.
fn print_growth() {
    let mut parsers = bench_ours::contestants();
    parsers.retain(|parser| parser.language == Language::Arithmetic);

    // Copies of one block, so that the length grows and the greatest depth does not.
    let block = random_statements(100_000);
    let texts = [1, 100].map(|copies| block.repeat(copies));
    let added = parsers.iter().map(|parser| {
        let [short, long] = texts.each_ref().map(|text| peak_bytes(parser, text));
        long as f64 - short as f64
    });
    let mut targets = Targets::default();
    let what = "Bytes added by 100 times the length, on the worst of our paths";
    targets.add(what, added.reduce(f64::max), Limit::AtMost(0.0));

    parsers.retain(|parser| parser.base.is_none());
    let nested = |depth| format!("{}1{};", "1+(".repeat(depth), ")".repeat(depth));
    let inputs = [
        ("`7;`", "7;".to_owned()),
        ("One sum of 1,000,000 terms", "1+".repeat(999_999) + "1;"),
        ("`1+(` nested 10,000 deep", nested(10_000)),
        ("`1+(` nested 1,000,000 deep", nested(1_000_000)),
    ];
    let mut rows = vec![row("Peak heap in bytes", parsers.iter().map(|it| it.name.to_owned()))];
    for (label, text) in &inputs {
        rows.push(row(label, parsers.iter().map(|parser| peak_bytes(parser, text).to_string())));
    }
    print_table(&rows, 1..);
    targets.print();
}

fn peak_bytes(parser: &Contestant, text: &str) -> u64 {
    allocation_counter::measure(|| assert!((parser.parse)(text).is_some())).bytes_max
}
