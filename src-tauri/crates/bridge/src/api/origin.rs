//! Where the API's answers come from.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tailproof_ledger::replica::Log;
use tailproof_ledger::{ProblemCode, Result, Workspace};
use tailproof_proof::tree::Hash;
use tailproof_proof::{Sha384, WorkspaceId};

use super::refusal::Refusal;
use crate::mirror::{Address, Mirror};

#[non_exhaustive]
pub enum Origin {
    Workspace(PathBuf),
    Mirror(Box<Address>),
}

enum Connection {
    Workspace(Box<Workspace>),
    Mirror(Box<Mirror>),
}

pub(super) struct Pool {
    origin: Origin,
    idle: Mutex<Vec<Connection>>,
    /// How each of a workspace's leaves begins, with its index. Kept here, it costs an import nothing.
    leaves: Mutex<BTreeSet<(u64, u64)>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn start_of(leaf: &[u8]) -> u64 {
    leaf.first_chunk().copied().map_or(0, u64::from_be_bytes)
}

impl Pool {
    pub(super) fn open(origin: Origin) -> Result<Self> {
        let pool = Self { origin, idle: Mutex::default(), leaves: Mutex::default() };
        if let Connection::Workspace(workspace) = pool.connect()? {
            pool.candidates(&workspace, Sha384([0; 48]))?;
        }
        Ok(pool)
    }

    fn connect(&self) -> Result<Connection> {
        match &self.origin {
            Origin::Workspace(folder) => {
                Workspace::open(folder).map(|workspace| Connection::Workspace(workspace.into()))
            }
            Origin::Mirror(address) => Mirror::connect(address).map(|mirror| Connection::Mirror(mirror.into())),
        }
    }

    /// A connection that has failed is dropped, and one that had been idle gets a second try with a new one.
    fn with<T>(&self, work: impl Fn(&Connection) -> Result<T, Refusal>) -> Result<T, Refusal> {
        let attempt = |connection: Connection| {
            let done = work(&connection);
            if !done.as_ref().is_err_and(Refusal::is_unavailable) {
                lock(&self.idle).push(connection);
            }
            done
        };
        let idle = lock(&self.idle).pop();
        match idle.map(attempt) {
            Some(done) if !done.as_ref().is_err_and(Refusal::is_unavailable) => done,
            _ => attempt(self.connect()?),
        }
    }

    pub(super) fn with_log<T>(
        &self,
        id: Option<WorkspaceId>,
        work: impl Fn(&dyn Log) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let absent = || Refusal::not_found("no_workspace", "There is no such workspace here.");
        self.with(|connection| match connection {
            Connection::Workspace(own) if id.is_none_or(|id| id == own.id()) => work(&**own),
            Connection::Workspace(_) => Err(absent()),
            Connection::Mirror(mirror) => {
                let only = || match mirror.workspaces()?[..] {
                    [] => Err(absent()),
                    [ref one] => Ok(one.workspace),
                    _ => Err(Refusal::bad("There are several workspaces here. Name one with ?workspace=FINGERPRINT.")),
                };
                match mirror.log(id.map_or_else(only, Ok)?) {
                    Err(problem) if problem.code == ProblemCode::NoWorkspace => Err(absent()),
                    log => work(&log?),
                }
            }
        })
    }

    /// The workspace of a record, and its index there.
    pub(super) fn locate(&self, hash: Sha384) -> Result<Option<(WorkspaceId, u64)>, Refusal> {
        self.with(|connection| match connection {
            Connection::Mirror(mirror) => Ok(mirror.locate(hash)?),
            Connection::Workspace(workspace) => {
                for index in self.candidates(workspace, hash)? {
                    if workspace.hashes(index..index + 1)? == [hash] {
                        return Ok(Some((workspace.id(), index)));
                    }
                }
                Ok(None)
            }
        })
    }

    fn candidates(&self, workspace: &Workspace, hash: Sha384) -> Result<Vec<u64>> {
        let (size, mut leaves) = (workspace.size()?, lock(&self.leaves));
        for first in (leaves.len() as u64..size).step_by(10_000) {
            let indexes = Vec::from_iter(first..size.min(first + 10_000));
            leaves.extend(workspace.subtrees(&indexes)?.iter().map(|row| start_of(row)).zip(indexes));
        }
        let start = start_of(&Sha384::leaf(&hash.0).0);
        Ok(leaves.range((start, 0)..=(start, u64::MAX)).map(|(_, index)| *index).collect())
    }
}
