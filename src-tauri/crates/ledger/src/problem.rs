//! Errors, as people meet them: a cause, a remedy, and a code for programs.

use std::io;
use std::path::Path;

use rusqlite::ErrorCode;
use serde::Serialize;
use ts_rs::TS;

pub type Result<T, E = Problem> = std::result::Result<T, E>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ProblemCode {
    BadInput,
    NoWorkspace,
    WorkspaceExists,
    NewerFormat,
    NoKeyring,
    KeyringLocked,
    KeyMissing,
    PassphraseNeeded,
    WrongPassphrase,
    OlderHistory,
    ClockJumped,
    Altered,
    Busy,
    Cancelled,
    Storage,
    /// The mirror or the archive could not be reached, or refused.
    Remote,
}

#[derive(Debug, Clone, Serialize, TS, thiserror::Error)]
#[error("{message} {remedy}")]
#[non_exhaustive]
pub struct Problem {
    pub code: ProblemCode,
    pub message: String,
    pub remedy: String,
}

impl Problem {
    pub fn new(code: ProblemCode, message: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { code, message: message.into(), remedy: remedy.into() }
    }

    pub fn input(message: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(ProblemCode::BadInput, message, remedy)
    }

    /// `doing` completes "Could not …", as in "read".
    pub fn io(doing: &str, path: &Path, error: &io::Error) -> Self {
        if let Some(inner) = error.get_ref().and_then(|inner| inner.downcast_ref::<Problem>()) {
            return inner.clone();
        }
        let (code, remedy) = match error.kind() {
            io::ErrorKind::NotFound => (ProblemCode::BadInput, "Check the name and the folder."),
            io::ErrorKind::IsADirectory => (ProblemCode::BadInput, "Name a file, not a folder."),
            io::ErrorKind::PermissionDenied => {
                (ProblemCode::Storage, "Check its permissions, or choose another place.")
            }
            io::ErrorKind::StorageFull => (ProblemCode::Storage, "Free some space on the disk, and try again."),
            _ => (ProblemCode::Storage, "Check that the disk is connected and the file is not in use, and try again."),
        };
        Self::new(code, format!("Could not {doing} {}: {error}.", path.display()), remedy)
    }

    pub(crate) fn damaged(cause: impl std::fmt::Display) -> Self {
        Self::new(
            ProblemCode::Altered,
            format!("The workspace is damaged or was altered: {cause}."),
            "Verify it to see where. Keep this copy as it is, salvage what is still good, and go on from a backup.",
        )
    }
}

impl From<rusqlite::Error> for Problem {
    fn from(error: rusqlite::Error) -> Self {
        let (code, remedy) = match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => {
                (ProblemCode::Busy, "Another Tailproof is writing to it. Try again when that has finished.")
            }
            Some(ErrorCode::DiskFull) => (ProblemCode::Storage, "Free some space on the disk, and try again."),
            Some(
                ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied | ErrorCode::SystemIoFailure,
            ) => (
                ProblemCode::Storage,
                "Check that the disk is connected and that you may write to the workspace's folder.",
            ),
            _ => (
                ProblemCode::Storage,
                "It may be damaged. Keep this copy as it is, salvage what can be read, and go on from a backup.",
            ),
        };
        Self::new(code, format!("The workspace's database could not be used: {error}."), remedy)
    }
}
