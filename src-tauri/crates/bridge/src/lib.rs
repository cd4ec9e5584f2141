//! Tailproof beyond one workstation: the verification [`api`], the PostgreSQL [`mirror`] and the cold [`archive`].
//!
//! None of it is needed to use a workspace. Nothing that comes back from a server is believed until it is verified.

pub mod api;
pub mod archive;
pub mod mirror;

use std::net::IpAddr;

use tailproof_ledger::{Problem, ProblemCode, Result, is_offline};

/// Judged from the name as written. One that merely resolves to this computer does not count.
fn is_loopback(host: &str) -> bool {
    host.eq_ignore_ascii_case("localhost")
        || host.trim_matches(['[', ']']).parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
}

fn require_allowed(host: &str) -> Result<()> {
    allowed(host, is_offline())
}

fn allowed(host: &str, is_offline: bool) -> Result<()> {
    let message = format!("{host} was not used, as TAILPROOF_OFFLINE allows only this computer.");
    let refusal = || Problem::new(ProblemCode::Remote, message, "Unset that variable, or use a loopback address.");
    (!is_offline || is_loopback(host)).then_some(()).ok_or_else(refusal)
}

/// The innermost error says what happened, and has no address in it.
fn root_cause(error: &(dyn std::error::Error + 'static)) -> String {
    let cause = std::iter::successors(Some(error), |cause| cause.source()).last().unwrap_or(error).to_string();
    cause.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(300).collect()
}

fn runtime(builder: &mut tokio::runtime::Builder) -> Result<tokio::runtime::Runtime> {
    let failed =
        |error| Problem::new(ProblemCode::Storage, format!("No thread could be started: {error}."), "Try again.");
    builder.enable_all().build().map_err(failed)
}

#[cfg(test)]
mod tests {
    #[test]
    fn offline_allows_only_addresses_written_as_this_computer() {
        let hosts = ["127.0.0.1", "[::1]", "LOCALHOST", "0.0.0.0", "localhost.invalid", "127.0.0.1.invalid"];
        assert_eq!(hosts.map(|host| super::allowed(host, true).is_ok()), [true, true, true, false, false, false]);
        assert!(super::allowed("mirror.invalid", false).is_ok());
    }
}
