//! The `sentential` command.
//!
//! `read` turns a file into a model of its grammar, `examine` builds the parser as the macro does,
//! and each of `commands` shows a part of that.

mod args;
mod commands;
mod end_token;
mod examine;
mod failure;
mod forks;
mod output;
mod progress;
mod read;
mod render;
mod source;
mod text;

use clap::Parser;
use failure::Failure;
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments = args::Arguments::try_parse().unwrap_or_else(|error| {
        if error.use_stderr() && args::asks_for_json() {
            commands::check::print_json_failure(&Failure::usage(args::complaint(&error)));
        }
        error.exit()
    });
    match commands::run(arguments.command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Reported) => failure::FAULT.into(),
        Err(Failure::Message { status, text, help }) => {
            render::show_message(&text, help.as_deref());
            status.into()
        }
    }
}
