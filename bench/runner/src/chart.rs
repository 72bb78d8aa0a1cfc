//! Draws the results as SVG: a panel of bars for each workload, fastest first.

use crate::timing::{Heat, Results, base_of, is_ours};

const COLUMNS: usize = 3;
const PANEL_WIDTH: usize = 300;
const LABEL_WIDTH: usize = 115;
const LONGEST_BAR: f64 = 135.0;
const ROW_HEIGHT: usize = 19;
const HEADING_HEIGHT: usize = 40;
const MARGIN: usize = 16;

pub fn draw(results: &Results) -> String {
    let most_bars = results.heats.iter().map(|heat| bars(heat).len()).max().unwrap_or(0);
    let panel_height = (most_bars + 2) * ROW_HEIGHT;
    let width = COLUMNS * PANEL_WIDTH + MARGIN;
    let height = HEADING_HEIGHT + results.heats.len().div_ceil(COLUMNS) * panel_height;
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="white"/>
<text x="{MARGIN}" y="24" font-size="15">Parsing speed in MB/s. Longer is faster; each panel has its own scale.</text>
"#
    );
    for (index, heat) in results.heats.iter().enumerate() {
        let x = MARGIN + index % COLUMNS * PANEL_WIDTH;
        let y = HEADING_HEIGHT + index / COLUMNS * panel_height;
        svg += &format!("<g transform=\"translate({x} {y})\">\n{}</g>\n", panel(heat));
    }
    svg + "</svg>\n"
}

fn bars(heat: &Heat) -> Vec<(&'static str, f64)> {
    let mut times = heat.times.clone();
    times.retain(|(name, _)| base_of(name).is_none());
    times.sort_by(|a, b| a.1.total_cmp(&b.1));
    times
}

fn panel(heat: &Heat) -> String {
    let times = bars(heat);
    let mut svg = format!("<text y=\"14\" font-weight=\"bold\">{}</text>\n", heat.workload);
    for (row, &(name, time)) in times.iter().enumerate() {
        let top = (row + 1) * ROW_HEIGHT + 3;
        let (baseline, length) = (top + 11, LONGEST_BAR * times[0].1 / time);
        let (after_bar, speed) =
            (LABEL_WIDTH as f64 + length + 4.0, heat.bytes as f64 / time / 1e6);
        let colour = if is_ours(name) { "#1f6feb" } else { "#afb8c1" };
        svg += &format!(
            r#"<text y="{baseline}">{name}</text>
<rect x="{LABEL_WIDTH}" y="{top}" width="{length:.1}" height="14" fill="{colour}"/>
<text x="{after_bar:.1}" y="{baseline}">{speed:.0}</text>
"#
        );
    }
    svg
}
