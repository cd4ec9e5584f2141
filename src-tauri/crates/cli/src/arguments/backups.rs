//! The commands that keep a workspace safe.

use std::path::PathBuf;

use clap::{ArgGroup, Args};

#[derive(Args)]
#[command(group(ArgGroup::new("what").required(true)))]
pub(crate) struct Backup {
    /// The file to write; it replaces only an earlier backup of this workspace
    #[arg(long, value_name = "FILE", group = "what")]
    pub(crate) out: Option<PathBuf>,
    /// Back up into this folder from now on, while the window is open or when --if-due is run
    #[arg(long, value_name = "DIR", group = "what")]
    pub(crate) schedule: Option<PathBuf>,
    /// How often, for --schedule
    #[arg(long, value_name = "DAYS", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    pub(crate) every: u16,
    /// End the schedule
    #[arg(long, group = "what")]
    pub(crate) unschedule: bool,
    /// Make the scheduled backup, if its time has come and there are new records
    #[arg(long, group = "what")]
    pub(crate) if_due: bool,
}

#[derive(Args)]
pub(crate) struct Restore {
    /// A backup, or a mirror as postgresql://USER@HOST/DATABASE
    #[arg(long, value_name = "FILE|URL")]
    pub(crate) from: PathBuf,
    /// Which of the mirror's workspaces, by fingerprint or operator [default: this role's]
    #[arg(long, value_name = "NAME")]
    pub(crate) of: Option<String>,
    /// Take only this many records of the mirror's log
    #[arg(long, value_name = "RECORDS", value_parser = clap::value_parser!(u64).range(2..))]
    pub(crate) size: Option<u64>,
}
