//! The project's speed targets, as ratios within one run.

use bench_common::Language;
use bench_common::inputs::WORKLOADS;
use bench_common::markdown::Limit::{AtLeast, AtMost};
use bench_common::markdown::Targets;
use bench_common::statistics::geometric_mean;
use bench_ours::{LALR, LL1, SIZE};
use bench_peers::{HAND_WRITTEN, HAND_WRITTEN_LOGOS, LALRPOP_ASCENT, LALRPOP_TABLES};

use crate::timing::{Heat, Results};

/// A ratio up to this counts as a tie.
const NOISE: f64 = 1.03;
/// The languages that every variant parses.
const SMALL: &[Language] = &[Language::Json, Language::Arithmetic];

pub fn print(results: &Results) {
    let mut targets = Targets::default();
    for ours in [LALR, LL1] {
        let ratios = each(results, SMALL, |heat| Some(heat.time(ours)? / fastest_library(heat)?));
        let what = format!("{ours}: time against the fastest library");
        let mean = ratios.as_deref().map(geometric_mean);
        let worst = ratios.and_then(|ratios| ratios.into_iter().reduce(f64::max));
        targets.add(format!("{what}, geometric mean"), mean, AtMost(0.9));
        targets.add(format!("{what}, worst input"), worst, AtMost(NOISE));
    }
    for (algorithm, plain) in [("lalr", LALR), ("ll1", LL1)] {
        let variant = |feature: &str| format!("{algorithm}-{feature}");
        for (ours, base, goal) in [
            (plain.to_owned(), HAND_WRITTEN, 1.0),
            (variant("depth"), plain, 1.2),
            (variant("soft"), plain, 1.2),
            (variant("mode"), plain, 1.2),
            (variant("lookahead"), plain, 1.2),
            (variant("layout"), plain, 1.2),
            (variant("recover"), plain, 1.5),
            (variant("logos"), HAND_WRITTEN_LOGOS, 1.1),
            (variant("logos"), LALRPOP_ASCENT, 1.0),
            (variant("logos"), LALRPOP_TABLES, 1.0),
        ] {
            let ratios = each(results, SMALL, |heat| heat.ratio(&ours, base));
            let what = format!("{ours}: time against {base}, geometric mean");
            targets.add(what, ratios.as_deref().map(geometric_mean), AtMost(goal));
        }
    }
    for (ours, base, goal) in
        [(SIZE, HAND_WRITTEN, 1.8), ("lalr-glr", LALR, 1.2), ("size-glr", SIZE, 1.2)]
    {
        let ratios = each(results, SMALL, |heat| heat.ratio(ours, base));
        let what = format!("{ours}: time against {base}, geometric mean");
        targets.add(what, ratios.as_deref().map(geometric_mean), AtMost(goal));
    }
    for (ours, goal) in [("lalr-forks", 1.5), ("lalr-glr-forks", 2.5)] {
        let ratios = each(results, &[Language::Json], |heat| heat.ratio(ours, LALR));
        let worst = ratios.and_then(|ratios| ratios.into_iter().reduce(f64::max));
        targets.add(
            format!("{ours}: time against {LALR} on JSON, worst file"),
            worst,
            AtMost(goal),
        );
    }
    for (ours, language, place, goal) in [
        (LALR, Language::Json, "JSON, worst file", 1.0),
        (LL1, Language::Json, "JSON, worst file", 1.0),
        (SIZE, Language::Json, "JSON, worst file", 1.3),
        (LALR, Language::Lua, "Lua", 2.0),
        (SIZE, Language::Lua, "Lua", 1.3),
    ] {
        let speeds = each(results, &[language], |heat| heat.ratio(LALRPOP_TABLES, ours));
        let worst = speeds.and_then(|speeds| speeds.into_iter().reduce(f64::min));
        let what = format!("{ours}: speed against {LALRPOP_TABLES} on {place}");
        targets.add(what, worst, AtLeast(goal));
    }
    targets.print();
}

/// One figure for every workload of these languages, or nothing if any is lacking.
fn each(
    results: &Results,
    languages: &[Language],
    figure: impl Fn(&Heat) -> Option<f64>,
) -> Option<Vec<f64>> {
    let workloads = WORKLOADS.iter().filter(|workload| languages.contains(&workload.language));
    let heat = |name| results.heats.iter().find(|heat| heat.workload == name);
    workloads.map(|workload| figure(heat(workload.name)?)).collect()
}

/// Unknown unless every library ran.
fn fastest_library(heat: &Heat) -> Option<f64> {
    let mut libraries = bench_peers::contestants();
    libraries.retain(|peer| peer.language == heat.language && !peer.name.starts_with(HAND_WRITTEN));
    libraries.iter().try_fold(f64::INFINITY, |best, peer| Some(best.min(heat.time(peer.name)?)))
}
