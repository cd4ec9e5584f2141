//! RFC 3161 timestamps: asking for one, reading the reply, and deciding whether it proves a time.
//!
//! Real authorities stray from DER: their sets come unsorted, with repeats and with attribute certificates. A
//! signature holds only over the bytes as they were sent, so a token is read in place and never encoded again.

mod algorithm;
mod ber;
mod certificate;
mod path;
mod report;
mod request;
mod token;
mod trust;
mod verify;

pub use algorithm::HashAlgorithm;
pub use certificate::Certificate;
pub(crate) use report::REVOCATION;
pub use report::{TokenReport, check_token};
pub use request::Request;
pub use token::{Refusal, Reply, Token};
pub use trust::Trust;
pub use verify::{Judgement, Stamp};

/// Real replies are under 10 KiB.
pub const MOST_REPLY_BYTES: usize = 256 << 10;
