//! The one place where a request leaves the process.

use std::collections::BTreeMap;
use std::error::Error;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use reqwest::header::{ACCEPT, CONTENT_TYPE, RETRY_AFTER};
use reqwest::{Client, Response, StatusCode, redirect};
use tailproof_ledger::anchors::Setback;
use tailproof_ledger::anchors::SetbackKind::{Faulted, Refused, Unreachable};
use url::{Host, Url};

/// The least time between two requests to one public host. Free services throttle bursts.
const SPACING: Duration = Duration::from_millis(250);
const MOST_RETRY_AFTER: Duration = Duration::from_secs(24 * 60 * 60);

#[derive(Debug, Clone, Copy)]
pub(crate) struct Net {
    /// Only this computer may be contacted.
    pub(crate) offline: bool,
    /// For the whole of one request.
    pub(crate) timeout: Duration,
}

pub(crate) enum Fetched {
    Found(Vec<u8>),
    /// With what the server said, if that is one plain line.
    NotFound(String),
}

/// Judged from the address as written. A name that merely resolves to this computer does not count.
fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        Some(Host::Domain(name)) => name == "localhost",
        None => false,
    }
}

/// Books the host's next free moment, and gives the wait until then.
fn turn(url: &Url, now: Instant) -> Duration {
    static NEXT_FREE: Mutex<BTreeMap<String, Instant>> = Mutex::new(BTreeMap::new());
    let mut hosts = NEXT_FREE.lock().unwrap_or_else(PoisonError::into_inner);
    let next_free = hosts.entry(url.host_str().unwrap_or_default().to_owned()).or_insert(now);
    let start = now.max(*next_free);
    *next_free = start + SPACING;
    start - now
}

impl Net {
    pub(crate) fn new(timeout: Duration) -> Self {
        Self { offline: tailproof_ledger::is_offline(), timeout }
    }

    fn allows(self, url: &Url) -> bool {
        !self.offline || is_loopback(url)
    }

    /// Gives the body of a successful reply, of at most `most` bytes.
    pub(crate) async fn post(
        self,
        url: &Url,
        content_type: &str,
        body: Vec<u8>,
        most: usize,
    ) -> Result<Vec<u8>, Setback> {
        let request = self.client(url).await?.post(url.clone()).header(CONTENT_TYPE, content_type).body(body);
        let response = request.header(ACCEPT, "*/*").send().await.map_err(|error| self.failure(&error))?;
        self.body(successful(response)?, most).await
    }

    pub(crate) async fn get(self, url: &Url, most: usize) -> Result<Fetched, Setback> {
        let response = self.client(url).await?.get(url.clone()).send().await.map_err(|error| self.failure(&error))?;
        if response.status() != StatusCode::NOT_FOUND {
            return self.body(successful(response)?, most).await.map(Fetched::Found);
        }
        let said = String::from_utf8(self.body(response, 200).await.unwrap_or_default()).unwrap_or_default();
        Ok(Fetched::NotFound(if said.trim().contains(['<', '\n']) { String::new() } else { said.trim().to_owned() }))
    }

    async fn client(self, url: &Url) -> Result<Client, Setback> {
        if !self.allows(url) {
            return Err(Unreachable.because("it was not contacted, as TAILPROOF_OFFLINE allows only this computer"));
        }
        // A redirect could lead to a host that the user never named.
        let mut client = Client::builder()
            .redirect(redirect::Policy::none())
            .timeout(self.timeout)
            .connect_timeout(self.timeout / 2);
        if is_loopback(url) {
            let here = [SocketAddr::from((Ipv4Addr::LOCALHOST, 0)), SocketAddr::from((Ipv6Addr::LOCALHOST, 0))];
            client = client.no_proxy().resolve_to_addrs("localhost", &here);
        } else {
            tokio::time::sleep(turn(url, Instant::now())).await;
        }
        if url.scheme() == "http" {
            // Plain HTTP must work on a machine that has no certificate store.
            client = client.tls_certs_only([]);
        }
        client
            .user_agent(concat!("Tailproof/", env!("CARGO_PKG_VERSION")))
            .build()
            .map_err(|error| self.failure(&error))
    }

    async fn body(self, mut response: Response, most: usize) -> Result<Vec<u8>, Setback> {
        let mut bytes = Vec::new();
        while let Some(chunk) = response.chunk().await.map_err(|error| self.failure(&error))? {
            bytes.extend(chunk);
            if bytes.len() > most {
                return Err(Faulted.because(format!(
                    "its reply is over the limit of {}",
                    tailproof_proof::count(most as u64, "byte")
                )));
            }
        }
        Ok(bytes)
    }

    fn failure(self, error: &reqwest::Error) -> Setback {
        // The outer errors repeat the address, which may hold a password.
        let cause = std::iter::successors(error.source(), |cause| (*cause).source())
            .last()
            .map(ToString::to_string)
            .unwrap_or_default();
        if error.is_connect() {
            Unreachable.because(format!("it could not be reached ({cause})"))
        } else if error.is_timeout() {
            Faulted.because(format!("it did not answer within {} s", self.timeout.as_secs_f32()))
        } else {
            Faulted.because(format!("the connection broke ({cause})"))
        }
    }
}

fn successful(response: Response) -> Result<Response, Setback> {
    let status = response.status();
    if status.is_success() {
        return Ok(response);
    }
    let may_pass =
        status.is_server_error() || [StatusCode::TOO_MANY_REQUESTS, StatusCode::REQUEST_TIMEOUT].contains(&status);
    let mut setback = if may_pass { Faulted } else { Refused }.because(format!("it answered HTTP {status}"));
    let seconds = response.headers().get(RETRY_AFTER).and_then(|value| value.to_str().ok()?.trim().parse().ok());
    setback.retry_after = seconds.map(|seconds| Duration::from_secs(seconds).min(MOST_RETRY_AFTER));
    Err(setback)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offline_allows_only_addresses_written_as_this_computer() {
        let allowed = |text: &str| Net { offline: true, timeout: Duration::ZERO }.allows(&Url::parse(text).unwrap());
        assert!(
            ["http://127.0.0.1:1/", "http://127.8.8.8/", "http://[::1]/", "http://LOCALHOST/"].into_iter().all(allowed)
        );
        assert!(
            !["http://localhost.invalid/", "http://127.0.0.1@tsa.invalid/", "http://127.0.0.1.invalid/"]
                .into_iter()
                .any(allowed)
        );
    }

    #[test]
    fn requests_to_one_host_are_spaced_out() {
        let now = Instant::now();
        let waits =
            ["a", "a", "b", "a"].map(|host| turn(&Url::parse(&format!("http://{host}.invalid/")).unwrap(), now));
        assert_eq!(waits, [Duration::ZERO, SPACING, Duration::ZERO, SPACING * 2]);
    }
}
