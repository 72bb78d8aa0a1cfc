//! Where results go: standard output, or a file that is replaced whole or not at all.

use crate::failure::Failure;
use crate::source::shown;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Runs `write` on the file at `path`, or without one on standard output.
pub fn deliver(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    match path {
        None => print(write),
        Some(path) => replace(path, write)
            .map_err(|error| Failure::usage(format!("cannot write {}: {error}", shown(path)))),
    }
}

/// A reader that has seen enough, as `head` does, is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    match buffered(io::stdout().lock(), write) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::usage(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error, in colour only on a terminal. There is nowhere to report a
/// failure of that.
pub fn tell(line: &str) {
    let _ = writeln!(anstream::stderr(), "{line}");
}

fn buffered(
    sink: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(sink);
    write(&mut out)?;
    out.flush()
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe must not be renamed over.
        return buffered(File::create(path)?, write);
    }
    // A symbolic link stays, and its target is replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    // Created as any other file, so that the umask decides who can read it.
    let mut draft = tempfile::Builder::new()
        .prefix(".sentential-")
        .make_in(path.parent().unwrap_or(&path), |draft| File::create_new(draft))?;
    buffered(&mut draft, write)?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}
