//! `backup`, `restore` and `salvage`.

use std::path::Path;

use serde_json::json;
use tailproof_bridge::mirror::{Address, Mirror};
use tailproof_ledger::{Problem, Result, backup};
use tailproof_proof::count;

use crate::arguments::{Backup, Restore};
use crate::context::Context;
use crate::output::Exit;
use crate::print_report::word;

pub(super) fn back_up(flags: &Backup, context: &Context) -> Result<Exit> {
    let (workspace, policy, output) = (context.workspace()?, context.policy()?, &context.output);
    let done = match &flags.out {
        Some(out) => Some(workspace.back_up(out, &policy, output)?),
        None if flags.if_due => workspace.back_up_if_due(&policy, output)?,
        None => workspace.schedule_backups(flags.schedule.as_deref(), flags.every).map(|()| None)?,
    };
    let Some(done) = done else {
        let schedule = workspace.backup_schedule()?;
        let said = schedule.as_ref().map_or("There is no schedule.".to_owned(), |schedule| {
            let due = if flags.if_due { " None is due." } else { "" };
            format!(
                "Backups go to {}, at most once in {}.{due}",
                schedule.folder,
                count(schedule.every_days.into(), "day")
            )
        });
        output.result(&json!({ "file": null, "schedule": schedule }), || vec![said]);
        return Ok(Exit::Done);
    };
    output.warn(&done.warnings);
    output.result(&done, || vec![format!("Wrote {}, read it back and verified it.", done.file)]);
    Ok(Exit::done_if(done.complete))
}

pub(super) fn restore(flags: &Restore, context: &Context) -> Result<Exit> {
    let (folder, policy, output) = (context.folder()?, context.policy()?, &context.output);
    let done = match flags.from.to_str().filter(|text| Address::looks_like_one(text)) {
        Some(url) => {
            let address = context.mirror_address(url)?;
            let mirror = Mirror::connect(&address)?;
            let mut done = mirror.restore(mirror.find(flags.of.as_deref())?, flags.size, &folder, &policy, output)?;
            done.warnings.extend(super::mirror::keep_password(&address));
            done
        }
        None if flags.of.is_some() || flags.size.is_some() => {
            return Err(Problem::input("--of and --size are for a mirror, and that is a file.", "Leave them out."));
        }
        None => backup::restore(&flags.from, &folder, &policy, output)?,
    };
    context.output.warn(&done.warnings);
    context.output.result(&done, || {
        let (records, when) = (count(done.records, "record"), done.backed_up_at.in_words());
        vec![
            format!("Restored {} into {}: {records}, as of {when}.", done.operator, done.folder),
            format!("  {}  {}", word(done.verdict), done.summary),
        ]
    });
    Ok(Exit::Done)
}

pub(super) fn salvage(out: &Path, context: &Context) -> Result<Exit> {
    let found = backup::salvage(&context.folder()?, out, &context.output)?;
    context.output.warn(&Vec::from_iter(
        found.files_lost.iter().take(20).map(|name| format!("{name} is missing or changed, and was not saved.")),
    ));
    let lost: u64 = found.lost.iter().map(|(first, last)| last - first + 1).sum();
    context.output.result(&found, || {
        let [records, checkpoints, files] =
            [(found.records, "record"), (found.checkpoints, "checkpoint"), (found.files, "file")]
                .map(|(number, noun)| count(number, noun));
        vec![
            format!(
                "Wrote {}: {records}, {checkpoints} and {files}. Known to be lost: {}.",
                found.file,
                count(lost, "record")
            ),
            if found.whole {
                "Nothing is damaged."
            } else {
                "The newest ones may be lost too. Its README.txt says how to go on."
            }
            .to_owned(),
        ]
    });
    Ok(Exit::done_if(found.whole))
}
