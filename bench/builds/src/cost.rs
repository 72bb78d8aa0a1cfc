//! What a command costs, as GNU `time` reports it.

use std::process::Command;

use crate::Result;

#[derive(Clone, Copy)]
pub struct Cost {
    /// User and system seconds of the command and all its children.
    pub cpu: f64,
    pub wall: f64,
    /// The peak resident memory of the largest process.
    pub megabytes: f64,
}

/// A command that runs `program` under `time`, to be given to [`Cost::of`].
pub fn timed(program: &str) -> Command {
    let mut command = Command::new("time");
    command.args(["--format=%U %S %e %M", program]);
    command
}

impl Cost {
    pub fn of(command: &mut Command) -> Result<Self> {
        let output = command.output().map_err(|error| format!("GNU `time` is needed: {error}"))?;
        let report = String::from_utf8_lossy(&output.stderr);
        let figures = report.lines().last().unwrap_or_default().split(' ');
        match figures.flat_map(str::parse).collect::<Vec<f64>>()[..] {
            [user, system, wall, kibibytes] if output.status.success() => {
                Ok(Self { cpu: user + system, wall, megabytes: kibibytes * 1024.0 / 1e6 })
            }
            _ => Err(format!("{command:?} failed:\n{report}").into()),
        }
    }

    /// The run with the least CPU time. `run` is given the run's number.
    pub fn least_of(runs: u32, mut run: impl FnMut(u32) -> Result<Self>) -> Result<Self> {
        let first = run(0)?;
        (1..runs).map(run).try_fold(first, |least, cost| {
            cost.map(|cost| if cost.cpu < least.cpu { cost } else { least })
        })
    }
}
