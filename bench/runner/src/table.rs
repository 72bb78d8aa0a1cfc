//! The table of times.

use bench_common::markdown;

use crate::timing::{Heat, Results};

pub fn print(results: &Results) {
    if !results.heats.is_empty() {
        markdown::print_table(&rows(&results.heats), 1..);
    }
    for (workload, needed) in &results.skipped {
        println!("Skipped {workload}: it needs {needed}.\n");
    }
}

fn rows(heats: &[Heat]) -> Vec<Vec<String>> {
    let row = |label: &str, cell: &dyn Fn(&Heat) -> String| {
        [label.to_owned()].into_iter().chain(heats.iter().map(cell)).collect()
    };
    let mut rows = vec![row("Relative time", &|heat| heat.workload.to_owned())];
    for name in contestants(heats) {
        rows.push(row(name, &|heat| match heat.time(name) {
            Some(time) => format!("{:.2}", time / heat.baseline().1),
            None => String::new(),
        }));
    }
    rows.push(row("*1.00 in ms*", &|heat| format!("{:.3}", heat.baseline().1 * 1e3)));
    rows.push(row("*1.00 in MB/s*", &|heat| {
        format!("{:.0}", heat.bytes as f64 / heat.baseline().1 / 1e6)
    }));
    rows
}

fn contestants(heats: &[Heat]) -> Vec<&'static str> {
    let mut names = Vec::new();
    for &(name, _) in heats.iter().flat_map(|heat| &heat.times) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}
