//! The workspace: a folder with one SQLite database, and the work that is done on it.
//!
//! Data goes one way: file → rows → records ([`import`]) → checkpoint → anchors → bundle ([`export`]). This crate
//! keeps what the anchors return, and never uses the network itself. Whether evidence holds is for
//! `tailproof-proof` to say; this crate only feeds it.
//!
//! Writing takes a [`Signer`]. Reading and verifying take none.

mod aircraft;
mod alerts;
pub mod anchors;
pub mod backup;
pub mod by_hand;
mod cell;
mod clock;
pub mod config;
pub mod custody;
mod disk;
pub mod evidence_file;
pub mod export;
mod files;
mod health;
pub mod import;
mod kept;
mod keys;
mod lifecycle;
pub mod periods;
pub mod personal;
mod print;
mod problem;
mod read_ahead;
pub mod replica;
mod review;
mod review_marks;
mod sealing;
mod search;
mod spreadsheet;
mod store;
mod subject;
mod verify;
pub mod view;
mod watch;
mod workspace;
mod write_behind;
mod writer;

pub use alerts::Alert;
pub use disk::{plain_name, scratch_folder, write_for_user};
pub use kept::{FileCheck, SealedFile};
pub use keys::roster::{KeyInfo, KeyState};
pub use keys::{KeyStore, NewKey, Passphrase, Signer, keyring_problem};
pub use lifecycle::State;
pub use problem::{Problem, ProblemCode, Result};
pub use review_marks::Review;
pub use search::{Found, Hit};
pub use verify::CrossCheck;
pub use watch::{Progress, Watch, step};
pub use workspace::{Workspace, data_folder, default_folder};

/// The workstation's clock, to the millisecond that the format keeps.
pub fn now() -> tailproof_proof::Time {
    let now = jiff::Timestamp::now();
    tailproof_proof::Time(jiff::Timestamp::from_millisecond(now.as_millisecond()).unwrap_or(now))
}

/// Whether `TAILPROOF_OFFLINE` forbids contacting anything but this computer.
pub fn is_offline() -> bool {
    std::env::var_os("TAILPROOF_OFFLINE").is_some_and(|value| !value.is_empty() && value != "0")
}

/// Bytes from the operating system's random source.
pub fn random<const N: usize>() -> Result<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).map_err(|error| {
        Problem::new(
            ProblemCode::Storage,
            format!("The system gave no random bytes: {error}."),
            "Restart the computer.",
        )
    })?;
    Ok(bytes)
}
