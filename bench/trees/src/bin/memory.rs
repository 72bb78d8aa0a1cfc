//! The heap that trees take. It is apart from the timings, as it replaces the allocator.

use bench_common::markdown::{Limit, Targets, print_table};
use bench_trees::{LUA, OURS, PYTHON, TREE_SITTER};

fn main() {
    let header = ["Heap for a byte of input", "Parser", "Finished tree", "Peak"];
    let (mut rows, mut targets) = (vec![Vec::from(header.map(String::from))], Targets::default());
    for workload in [PYTHON, LUA] {
        // The allocator does not see what C allocates.
        let mut contestants = workload.contestants.to_vec();
        contestants.retain(|it| it.0 != TREE_SITTER);
        let Ok(texts) = workload.texts(&contestants) else { continue };
        let bytes = texts.iter().map(String::len).sum::<usize>() as f64;
        for (name, build) in contestants {
            let (mut kept, mut peak) = (0.0, 0.0);
            for text in &texts {
                let mut tree = None;
                let used = allocation_counter::measure(|| tree = build(text));
                kept += used.bytes_current as f64 / bytes;
                peak += used.bytes_max as f64 / bytes;
            }
            let figures = [kept, peak].map(|figure| format!("{figure:.1}"));
            rows.push([[workload.name, name].map(String::from), figures].concat());
            if (workload.name, name) == (PYTHON.name, OURS) {
                let what = "Bytes of a finished tree beyond its text, for a byte of Python";
                targets.add(what, Some(kept - 1.0), Limit::AtMost(6.0));
            }
        }
    }
    print_table(&rows, 2..);
    targets.print();
}
