//! One module for each job.

mod anchor;
mod export;
mod import;
mod setup;
mod status;
mod verify;

use tailproof_ledger::Result;

use crate::arguments::Command;
use crate::context::Context;
use crate::output::Exit;

pub(crate) fn run(command: Command, context: &Context) -> Result<Exit> {
    match command {
        Command::Init(flags) => setup::init(&flags, context),
        Command::Sample(flags) => setup::sample(&flags, context),
        Command::AcceptOlderCopy => setup::accept_older_copy(context),
        Command::Import(flags) => import::run(flags, context),
        Command::Anchor(flags) => anchor::run(&flags, context),
        Command::Status => status::run(context),
        Command::Export(flags) => export::run(flags, context),
        Command::Verify(flags) => verify::workspace(&flags, context),
        Command::VerifyBundle(flags) => verify::bundle(&flags, context),
        Command::CheckToken(flags) => verify::token(&flags, context),
    }
}
