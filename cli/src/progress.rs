//! Signs of life on standard error while something takes long.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// Where a line cannot be redrawn, a new one is written after this many seconds.
const SECONDS_BETWEEN_LINES: u64 = 5;

/// Runs `work`, and from its first second on says what it is `doing`.
pub fn during<T>(doing: &str, work: impl FnOnce() -> T) -> T {
    thread::scope(|scope| {
        // Dropping the sender wakes the watcher, also if `work` panics.
        let (_running, finished) = mpsc::channel();
        scope.spawn(move || watch(doing, &finished));
        work()
    })
}

fn watch(doing: &str, finished: &Receiver<()>) {
    let mut err = io::stderr();
    let (mut seconds, mut drawn) = (0, 0);
    while finished.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
        seconds += 1;
        let line = format!("{doing}... {seconds} s");
        if err.is_terminal() {
            let _ = write!(err, "\r{line}");
            drawn = line.len();
        } else if seconds == 1 || seconds % SECONDS_BETWEEN_LINES == 0 {
            let _ = writeln!(err, "{line}");
        }
    }
    if drawn > 0 {
        let _ = write!(err, "\r{:drawn$}\r", "");
    }
}
