//! OpenTimestamps: proofs that lead from a digest to a Bitcoin block, and what a block header is worth.

mod codec;
mod header;
mod judge;
mod proof;

pub use header::Header;
pub use judge::{Headers, OtsReport, check_ots};
pub use proof::{Attested, Proof, Witness};

/// A calendar's reply is never longer.
pub const MOST_REPLY_BYTES: usize = 10_000;
/// The format puts no limit on a proof's width. Real ones are a few kilobytes.
pub const MOST_PROOF_BYTES: usize = 128 << 10;

/// Whether a pending attestation names one of the public Bitcoin calendars. The address comes from an untrusted
/// file, so no other is contacted unless the user has named it.
pub fn is_public_calendar(uri: &str) -> bool {
    let host = uri.strip_prefix("https://").unwrap_or_default();
    let domains = [".calendar.opentimestamps.org", ".calendar.eternitywall.com", ".calendar.catallaxy.com"];
    !host.contains(['/', ':']) && domains.iter().any(|domain| host.ends_with(domain))
}
