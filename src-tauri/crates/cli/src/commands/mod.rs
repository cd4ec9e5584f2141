//! One module for each job.

mod anchor;
mod backups;
mod evm;
mod export;
mod help;
mod import;
mod keys;
mod ledgers;
mod mirror;
mod record;
mod review;
mod settings;
mod setup;
mod status;
mod verify;

use std::sync::Arc;

use tailproof_ledger::Result;

use crate::arguments::{Command, KeyStep};
use crate::context::Context;
use crate::output::Exit;

pub(crate) fn run(command: Command, context: &Arc<Context>) -> Result<Exit> {
    match command {
        Command::Init(flags) => setup::init(&flags, context),
        Command::Sample(flags) => setup::sample(&flags, context),
        Command::AcceptOlderCopy => setup::accept_older_copy(context),
        Command::AcceptClock => setup::accept_clock(context),
        Command::Completions { shell } => help::completions(shell, context),
        Command::ManPages { out } => help::man_pages(&out, context),
        Command::Backup(flags) => backups::back_up(&flags, context),
        Command::Restore(flags) => backups::restore(&flags, context),
        Command::Sync(flags) => mirror::sync(&flags, context),
        Command::Mirror(command) => mirror::run(command, context),
        Command::Serve(flags) => mirror::serve(&flags, context),
        Command::Archive(flags) => export::archive(&flags, context),
        Command::Salvage { out } => backups::salvage(&out, context),
        Command::Import(flags) => import::run(flags, context),
        Command::Record(command) => record::run(command, context),
        Command::Aircraft(command) => record::aircraft(command, context),
        Command::Search(flags) => review::search(&flags, context),
        Command::Review(flags) => review::mark(&flags, context),
        Command::Key(flags) => keys::run(flags.step.unwrap_or(KeyStep::List), context),
        Command::Me(flags) => keys::me(&flags, context),
        Command::VerifyPage { out } => export::verify_page(&out, context),
        Command::CheckLedger(flags) => ledgers::check(&flags, context),
        Command::TakeCustody(flags) => ledgers::take(&flags, context),
        Command::CheckFile { file } => verify::file(&file, context),
        Command::Anchor(flags) => anchor::run(&flags, context),
        Command::Upgrade(flags) => anchor::upgrade(&flags, context),
        Command::Reanchor(flags) => anchor::again(&flags, context),
        Command::Anchors(flags) => status::anchors(&flags, context),
        Command::Evm(flags) => evm::run(flags, context),
        Command::Settings(flags) => settings::run(flags, context),
        Command::CrossCheck(flags) => verify::cross_check(&flags, context),
        Command::Acknowledge { alert } => setup::acknowledge(alert, context),
        Command::CheckOts(flags) => verify::ots(&flags, context),
        Command::Status => status::run(context),
        Command::Export(flags) => export::run(flags, context),
        Command::Verify(flags) => verify::workspace(&flags, context),
        Command::VerifyBundle(flags) => verify::bundle(&flags, context),
        Command::CheckToken(flags) => verify::token(&flags, context),
    }
}
