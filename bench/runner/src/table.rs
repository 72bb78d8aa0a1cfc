//! The tables of times.

use bench_common::markdown::print_table;

use crate::timing::{Heat, Results, base_of};

pub fn print(Results { heats, skipped }: &Results) {
    let (variants, plain): (Vec<_>, Vec<_>) =
        contestants(heats).into_iter().partition(|name| base_of(name).is_some());
    if !heats.is_empty() {
        print_table(&times(heats, &plain), 1..);
    }
    if !variants.is_empty() {
        print_table(&costs(heats, &variants), 1..);
    }
    for (workload, needed) in skipped {
        println!("Skipped {workload}: it needs {needed}.\n");
    }
}

fn row(label: &str, heats: &[Heat], cell: impl Fn(&Heat) -> String) -> Vec<String> {
    [label.to_owned()].into_iter().chain(heats.iter().map(cell)).collect()
}

fn ratio(heat: &Heat, name: &str, base: &str) -> String {
    heat.ratio(name, base).map_or(String::new(), |ratio| format!("{ratio:.2}"))
}

fn times(heats: &[Heat], names: &[&str]) -> Vec<Vec<String>> {
    let mut rows = vec![row("Relative time", heats, |heat| heat.workload.to_owned())];
    for name in names {
        rows.push(row(name, heats, |heat| ratio(heat, name, heat.baseline().0)));
    }
    rows.push(row("*1.00 in ms*", heats, |heat| format!("{:.3}", heat.baseline().1 * 1e3)));
    rows.push(row("*1.00 in MB/s*", heats, |heat| {
        format!("{:.0}", heat.bytes as f64 / heat.baseline().1 / 1e6)
    }));
    rows
}

fn costs(heats: &[Heat], variants: &[&str]) -> Vec<Vec<String>> {
    let mut rows = vec![row("Variant, against its base", heats, |heat| heat.workload.to_owned())];
    for (name, base) in variants.iter().filter_map(|name| Some((name, base_of(name)?))) {
        rows.push(row(&format!("{name} / {base}"), heats, |heat| ratio(heat, name, base)));
    }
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
