//! The `tailproof` command. It parses flags and prints results; the work is done by the crates that the window uses.

mod arguments;
mod commands;
mod context;
mod output;
mod print_report;

use std::process::ExitCode;

use clap::Parser;
use tailproof_ledger::Problem;

use crate::arguments::Arguments;
use crate::context::Context;
use crate::output::Output;

/// Sealing and verifying allocate on one core what they free on another, which the system's allocator does slowly.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => {
            if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
                let text = error.to_string();
                let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
                return Output::new(true).fail(Problem::input(cause, "See tailproof --help.")).into();
            }
            error.exit()
        }
    };
    let context = std::sync::Arc::new(Context::new(arguments.common));
    let exit = commands::run(arguments.command, &context);
    exit.unwrap_or_else(|problem| context.output.fail(problem)).into()
}
