//! The valid files that the benchmarks break.

use crate::python::grammar::Python;
use bench_common::inputs;

/// The larger files of Python's library are mostly tables.
const MAX_PYTHON_BYTES: usize = 100_000;

pub fn python() -> Result<Vec<String>, String> {
    let paths = inputs::python_library().ok_or("needs python3.11")?;
    let texts = paths.iter().filter_map(|path| std::fs::read_to_string(path).ok());
    let is_usable =
        |text: &String| text.len() <= MAX_PYTHON_BYTES && Python.parse_file(text).is_ok();
    Ok(texts.filter(is_usable).collect())
}
