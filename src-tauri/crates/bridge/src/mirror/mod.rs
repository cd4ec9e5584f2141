//! A PostgreSQL database that many workspaces add to, and that none of them can change. `docs/mirror.md` is its manual.

mod address;
mod log;
mod sync;

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;

use postgres::error::SqlState;
use postgres::types::ToSql;
use postgres::{Client, Row, Statement};
use serde::Serialize;
use tailproof_ledger::backup::Restored;
use tailproof_ledger::replica::{Purpose, rebuild};
use tailproof_ledger::{Problem, ProblemCode, Result, Watch, Workspace};
use tailproof_proof::audit::Policy;
use tailproof_proof::report::Verdict;
use tailproof_proof::{Time, WorkspaceId};
use ts_rs::TS;

pub use self::address::Address;
pub use self::sync::Synced;

const FORMAT: i32 = 1;

pub struct Mirror {
    address: Address,
    client: RefCell<Client>,
    statements: RefCell<HashMap<&'static str, Statement>>,
}

/// A workspace as the mirror lists it. None of this is verified until a copy is pulled.
#[derive(Debug, Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Listed {
    pub workspace: WorkspaceId,
    pub fingerprint: String,
    pub operator: String,
    /// The role that syncs it.
    pub role: String,
    /// Of its log, with system and activity records.
    pub size: u64,
    pub received_at: Option<Time>,
}

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Pulled {
    pub folder: String,
    pub operator: String,
    pub records: u64,
    pub verdict: Verdict,
    pub summary: String,
}

fn failed(error: postgres::Error) -> Problem {
    let cause = error.as_db_error().map_or_else(|| crate::root_cause(&error), |said| said.message().to_owned());
    let cause = if cause.contains("close_notify") { "the connection was cut".to_owned() } else { cause };
    let remedy = match error.code() {
        Some(&SqlState::INVALID_PASSWORD) => "Give the role's password again.",
        Some(&SqlState::INSUFFICIENT_PRIVILEGE) => {
            "Ask whoever keeps the mirror to put this role in tailproof_writer, or in tailproof_reader to read."
        }
        Some(&SqlState::UNDEFINED_TABLE) => {
            "It is not a mirror yet. Whoever keeps it must run `tailproof mirror install`."
        }
        Some(&SqlState::DUPLICATE_SCHEMA) => "It is a mirror already, and was left as it is.",
        Some(_) => "Check the address, or tell whoever keeps the mirror.",
        None if cause.contains("password") => {
            "Give the password when you set the mirror up, or in TAILPROOF_MIRROR_PASSWORD."
        }
        None if cause.contains("certificate") => {
            "Use the name that is on its certificate. If that is a private one, name its root with ?sslrootcert=FILE."
        }
        None if cause.contains("TLS") => {
            "Switch TLS on at the server. For one on this computer, ?sslmode=disable does without."
        }
        None => "Check the address and the network, and try again. What was sent so far is kept.",
    };
    Problem::new(ProblemCode::Remote, format!("The mirror could not be used: {cause}."), remedy)
}

fn if_altered(remedy: &str) -> impl FnOnce(Problem) -> Problem {
    move |problem| {
        if problem.code == ProblemCode::Altered { Problem::new(problem.code, problem.message, remedy) } else { problem }
    }
}

/// Lays out an empty mirror, and makes its three roles.
pub fn install(address: &Address) -> Result<()> {
    let mut client = address.connect()?;
    let encoding: String =
        client.query_one("SHOW server_encoding", &[]).and_then(|row| row.try_get(0)).map_err(failed)?;
    if encoding != "UTF8" {
        return Err(Problem::input(
            format!("That database is in {encoding}, which cannot hold every record."),
            "Create one with ENCODING 'UTF8'.",
        ));
    }
    // Several statements in one request are one transaction.
    client.batch_execute(include_str!("001_mirror.sql")).map_err(|error| {
        let (is_denied, problem) = (error.code() == Some(&SqlState::INSUFFICIENT_PRIVILEGE), failed(error));
        if is_denied {
            Problem::new(
                problem.code,
                problem.message,
                "Connect as a role that owns the database, and may create roles.",
            )
        } else {
            problem
        }
    })
}

impl Mirror {
    pub fn connect(address: &Address) -> Result<Self> {
        let mirror =
            Self { address: address.clone(), client: address.connect()?.into(), statements: RefCell::default() };
        if mirror.value::<i32>("SELECT max(v) FROM tailproof.format", &[])? != Some(FORMAT) {
            return Err(Problem::new(
                ProblemCode::NewerFormat,
                "The mirror is in a newer format.",
                "Update Tailproof.",
            ));
        }
        Ok(mirror)
    }

    /// Makes it a workspace's mirror from now on, if its role may add to that workspace there.
    pub fn set_up(workspace: &Workspace, address: &Address) -> Result<Self> {
        workspace.require_own()?;
        let mirror = Self::connect(address)?;
        mirror.claim(workspace)?;
        workspace.set_mirror(Some(&address.to_string())).map(|()| mirror)
    }

    /// The one that a workspace has been set up with.
    pub fn of(workspace: &Workspace) -> Result<Self> {
        let none = || {
            Problem::input(
                "This workspace has no mirror.",
                "Set one up in Settings, or with `tailproof sync --to URL`.",
            )
        };
        Self::connect(&Address::parse(&workspace.mirror()?.ok_or_else(none)?)?.or_known_password())
    }

    fn query(&self, sql: &'static str, values: &[&(dyn ToSql + Sync)]) -> Result<Vec<Row>, postgres::Error> {
        let (mut client, mut statements) = (self.client.borrow_mut(), self.statements.borrow_mut());
        if !statements.contains_key(sql) {
            statements.insert(sql, client.prepare(sql)?);
        }
        client.query(&statements[sql], values)
    }

    /// `read` gives nothing for a row that no workspace would have written.
    fn all<T>(
        &self,
        sql: &'static str,
        values: &[&(dyn ToSql + Sync)],
        read: impl Fn(&Row) -> Option<T>,
    ) -> Result<Vec<T>> {
        let altered = || {
            Problem::new(
                ProblemCode::Altered,
                "The mirror has a row that Tailproof did not write.",
                "Tell whoever keeps the mirror.",
            )
        };
        self.query(sql, values).map_err(failed)?.iter().map(|row| read(row).ok_or_else(altered)).collect()
    }

    fn value<T: postgres::types::FromSqlOwned>(
        &self,
        sql: &'static str,
        values: &[&(dyn ToSql + Sync)],
    ) -> Result<Option<T>> {
        Ok(self.all(sql, values, |row| row.try_get::<_, Option<T>>(0).ok())?.pop().flatten())
    }

    pub fn workspaces(&self) -> Result<Vec<Listed>> {
        let sql = r#"SELECT id, operator, owner::text, coalesce(idx + 1, 0), to_char(received_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')
                     FROM tailproof.workspaces LEFT JOIN LATERAL (
                         SELECT idx, received_at FROM tailproof.records WHERE workspace = number ORDER BY idx DESC LIMIT 1
                     ) newest ON true ORDER BY operator, id"#;
        self.all(sql, &[], |row| {
            let workspace: WorkspaceId = log::parsed(row, 0)?;
            let (operator, role) = (row.try_get(1).ok()?, row.try_get(2).ok()?);
            Some(Listed {
                workspace,
                fingerprint: workspace.fingerprint(),
                operator,
                role,
                size: log::number(row, 3)?,
                received_at: log::parsed(row, 4),
            })
        })
    }

    /// By its fingerprint, or its operator's name. With neither, the only one there is, or the only one of this role.
    pub fn find(&self, name: Option<&str>) -> Result<WorkspaceId> {
        let (all, role) = (self.workspaces()?, self.value::<String>("SELECT current_user::text", &[])?);
        let id = name.and_then(|name| WorkspaceId::of_named_key(name).ok());
        let is_meant = |listed: &&Listed| match name {
            Some(name) => id.map_or(listed.operator.eq_ignore_ascii_case(name.trim()), |id| id == listed.workspace),
            None => all.len() == 1 || Some(&listed.role) == role.as_ref(),
        };
        match Vec::from_iter(all.iter().filter(is_meant))[..] {
            [one] => Ok(one.workspace),
            _ if all.is_empty() => Err(Problem::input("The mirror has no workspace yet.", "Sync one to it first.")),
            _ => {
                let known = Vec::from_iter(
                    all.iter().take(20).map(|listed| format!("{} ({})", listed.workspace, listed.operator)),
                );
                Err(Problem::input(
                    "That does not pick out one workspace of the mirror.",
                    format!("Name one of these by its fingerprint: {}.", known.join(", ")),
                ))
            }
        }
    }

    /// Rebuilds a workspace for its owner, of no more than `size` records of its log.
    pub fn restore(
        &self,
        id: WorkspaceId,
        size: Option<u64>,
        folder: &Path,
        policy: &Policy,
        watch: &dyn Watch,
    ) -> Result<Restored> {
        let remedy = "Nothing was restored. Restore a backup, or take only what comes before the fault with `tailproof restore --size`.";
        let mut restored =
            rebuild(&self.log(id)?, Purpose::Restore(size), folder, policy, watch).map_err(if_altered(remedy))?;
        if size.is_none() {
            Workspace::open(folder)?.set_mirror(Some(&self.address.to_string()))?;
        }
        restored.warnings.push("A mirror has no keys and no settings. Restore the backup of the keys if they are not on this computer, and choose your services again.".to_owned());
        Ok(restored)
    }

    /// Makes a read-only copy, or brings one up to date, and verifies it.
    pub fn pull(&self, id: WorkspaceId, folder: &Path, policy: &Policy, watch: &dyn Watch) -> Result<Pulled> {
        let log = self.log(id)?;
        let (verdict, summary) = match Workspace::open(folder) {
            Ok(copy) if copy.id() == id && copy.is_a_copy()? => {
                copy.catch_up(&log, policy, watch)?;
                copy.verify(policy, None, watch).map(|report| (report.verdict, report.summary))?
            }
            _ => rebuild(&log, Purpose::Review, folder, policy, watch)
                .map_err(if_altered("No copy was made. Tell whoever keeps the mirror."))
                .map(|made| (made.verdict, made.summary))?,
        };
        let status = Workspace::open(folder)?.status()?;
        Ok(Pulled {
            folder: folder.display().to_string(),
            operator: status.operator,
            records: status.records,
            verdict,
            summary,
        })
    }

    /// Gives an older copy of a workspace what it lacks, and says how many records of the log that was.
    pub fn catch_up(&self, workspace: &Workspace, policy: &Policy, watch: &dyn Watch) -> Result<u64> {
        let added = workspace.catch_up(&self.log(workspace.id())?, policy, watch)?;
        workspace.verify(policy, None, watch).map(|_| added)
    }
}
