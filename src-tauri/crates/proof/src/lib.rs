//! What Tailproof evidence is, and whether it holds. `docs/format.md` is the specification that this crate follows.
//!
//! Nothing here touches a database, a network or a clock: callers pass bytes and the time of day.
//!
//! - The bytes: [`json`], [`record`], [`tree`], [`checkpoint`], and [`bundle`].
//! - The outside witnesses: [`rfc3161`], [`ots`] and [`evm`].
//! - The one verifier: [`audit::Audit`]. The bundle check and the workspace check both feed it.
//! - Its answer: a [`report::Report`].
//! - Other systems' ledgers, which get the same kind of answer: [`foreign`].

pub mod audit;
pub mod bundle;
pub mod catalog;
pub mod checkpoint;
mod digest;
pub mod evm;
pub mod foreign;
pub mod json;
mod key;
pub mod ots;
pub mod record;
pub mod report;
pub mod rfc3161;
pub mod scope;
mod text;
mod time;
pub mod tree;

pub use digest::{Sha3, Sha384, Sha384Stream};
pub use key::{PublicKey, Signature, SigningKey, WorkspaceId};
pub use text::{Malformed, count};
pub use time::{Date, Time};
