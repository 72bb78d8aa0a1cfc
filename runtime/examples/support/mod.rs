//! The command line of the examples that check files.

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

/// Past this many errors in one file, the rest are only counted.
const MAX_SHOWN: usize = 100;

/// Runs `check` on the name and the bytes of each file that is given. It fails with a message.
#[allow(dead_code, reason = "some examples have options")]
pub fn check_files(program: &str, check: fn(&str, &[u8]) -> Result<(), String>) -> ExitCode {
    check_paths(program, &Vec::from_iter(std::env::args_os().skip(1)), check)
}

/// The same for a program that has taken its options out of the arguments.
pub fn check_paths(
    program: &str,
    paths: &[OsString],
    check: impl Fn(&str, &[u8]) -> Result<(), String>,
) -> ExitCode {
    check_each(program, paths, |_, name, bytes| check(name, bytes))
}

/// The same, where `check` also gets the file's index among the `paths`.
pub fn check_each(
    program: &str,
    paths: &[OsString],
    check: impl Fn(usize, &str, &[u8]) -> Result<(), String>,
) -> ExitCode {
    if paths.is_empty() {
        eprintln!("usage: {program} FILE...");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for (index, path) in paths.iter().map(Path::new).enumerate() {
        let name = printable(path);
        let bytes =
            std::fs::read(path).map_err(|error| format!("error: cannot read {name}: {error}"));
        if let Err(message) = bytes.and_then(|bytes| check(index, &name, &bytes)) {
            eprintln!("{message}");
            status = ExitCode::FAILURE;
        }
    }
    status
}

/// A file's name may hold control characters, which a terminal would obey, and marks that reorder
/// the text after them. Those are escaped.
fn printable(path: &Path) -> String {
    let mut name = String::new();
    for c in path.to_string_lossy().chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            name.extend(c.escape_default());
        } else {
            name.push(c);
        }
    }
    name
}

/// One message for all the errors of a file, if it has any.
#[allow(dead_code, reason = "some examples stop at the first error")]
pub fn report(
    name: &str,
    errors: impl ExactSizeIterator<Item = impl Display>,
) -> Result<(), String> {
    let hidden = errors.len().saturating_sub(MAX_SHOWN);
    let mut messages: Vec<String> = errors.take(MAX_SHOWN).map(|it| it.to_string()).collect();
    messages.extend((hidden > 0).then(|| format!("error: {name} has {hidden} more errors")));
    if messages.is_empty() { Ok(()) } else { Err(messages.join("\n")) }
}

/// Writes to standard output. A reader that has seen enough, as `head` does, is no failure.
#[allow(dead_code, reason = "most examples print only errors")]
pub fn print(text: &str) -> Result<(), String> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("error: cannot write: {error}"))
        }
        _ => Ok(()),
    }
}
