//! Tables that read well in a terminal and paste into the manual.

use std::ops::RangeBounds;

/// Prints a header and its rows. The columns in `numbers` are aligned to the right.
pub fn print_table(rows: &[Vec<String>], numbers: impl RangeBounds<usize>) {
    let [header, body @ ..] = rows else { return };
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).fold(3, Ord::max);
    let columns: Vec<_> = (0..header.len()).map(|at| (width(at), numbers.contains(&at))).collect();
    let rule =
        |&(width, right): &(usize, bool)| "-".repeat(width - 1) + if right { ":" } else { "-" };
    for row in [header, &columns.iter().map(rule).collect()].into_iter().chain(body) {
        for (cell, &(width, right)) in row.iter().zip(&columns) {
            if right { print!("| {cell:>width$} ") } else { print!("| {cell:<width$} ") }
        }
        println!("|");
    }
    println!();
}

/// A limit that a measured ratio should keep to.
#[derive(Clone, Copy)]
pub enum Limit {
    AtMost(f64),
    AtLeast(f64),
}

/// A table of targets, each met, missed, or skipped for want of a measurement.
#[derive(Default)]
pub struct Targets(Vec<Vec<String>>);

impl Targets {
    pub fn add(&mut self, what: impl Into<String>, measured: Option<f64>, limit: Limit) {
        let (goal, is_met) = match limit {
            Limit::AtMost(most) => (format!("≤ {most}"), measured.map(|value| value <= most)),
            Limit::AtLeast(least) => (format!("≥ {least}"), measured.map(|value| value >= least)),
        };
        let verdict = is_met.map_or("skipped", |is_met| if is_met { "met" } else { "**missed**" });
        let measured = measured.map_or(String::new(), |value| format!("{value:.2}"));
        self.0.push(vec![what.into(), goal, measured, verdict.into()]);
    }

    pub fn print(mut self) {
        self.0.insert(0, ["Target", "Goal", "Measured", "Result"].map(String::from).into());
        print_table(&self.0, 1..3);
    }
}
