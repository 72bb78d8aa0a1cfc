//! Checks JSON files: `cargo run --release --example json -- FILE...`.

mod grammar;
mod tree;

use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    if paths.is_empty() {
        eprintln!("usage: json FILE...");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in &paths {
        if let Err(message) = check(Path::new(path)) {
            eprintln!("{message}");
            status = ExitCode::FAILURE;
        }
    }
    status
}

fn check(path: &Path) -> Result<(), String> {
    let name = path.display().to_string();
    let bytes = std::fs::read(path).map_err(|error| format!("error: {name}: {error}"))?;
    let text = str::from_utf8(&bytes).map_err(|error| {
        let (line, column) = position_after(&bytes[..error.valid_up_to()]);
        format!("error: {name}:{line}:{column}: the text is not UTF-8")
    })?;
    match grammar::Json.parse_value(text) {
        Ok(_) => Ok(()),
        Err(error) => Err(error.render(&name, text).to_string()),
    }
}

fn position_after(valid: &[u8]) -> (usize, usize) {
    let text = String::from_utf8_lossy(valid);
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    (text.matches('\n').count() + 1, last_line.chars().count() + 1)
}
