//! The one place where a request leaves the process.

use std::error::Error;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;

use reqwest::header::CONTENT_TYPE;
use reqwest::{Client, StatusCode, redirect};
use tailproof_ledger::Attempt;
use url::{Host, Url};

use crate::Services;

/// Judged from the address as written. A name that merely resolves to this computer does not count.
fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        Some(Host::Domain(name)) => name == "localhost",
        None => false,
    }
}

/// Why this address may not be contacted, if it may not.
pub(crate) fn forbidden(url: &Url, services: &Services) -> Option<Box<Attempt>> {
    let reason = "it was not contacted, as TAILPROOF_OFFLINE allows only this computer";
    (services.offline && !is_loopback(url)).then(|| Box::new(Attempt::Unreachable(reason.to_owned())))
}

/// Gives the body of a successful reply, of at most `most` bytes.
pub(crate) async fn post(
    url: &Url,
    content_type: &str,
    body: Vec<u8>,
    most: usize,
    services: &Services,
) -> Result<Vec<u8>, Box<Attempt>> {
    if let Some(refusal) = forbidden(url, services) {
        return Err(refusal);
    }
    // A redirect could lead to a host that the user never named.
    let mut client = Client::builder()
        .redirect(redirect::Policy::none())
        .timeout(services.timeout)
        .connect_timeout(services.timeout / 2);
    if is_loopback(url) {
        let here = [SocketAddr::from((Ipv4Addr::LOCALHOST, 0)), SocketAddr::from((Ipv6Addr::LOCALHOST, 0))];
        client = client.no_proxy().resolve_to_addrs("localhost", &here);
    }
    if url.scheme() == "http" {
        // Plain HTTP must work on a machine that has no certificate store.
        client = client.tls_certs_only([]);
    }
    let failed = |error| failure(&error, services.timeout);
    let client = client.user_agent(concat!("Tailproof/", env!("CARGO_PKG_VERSION"))).build().map_err(failed)?;
    let mut response =
        client.post(url.clone()).header(CONTENT_TYPE, content_type).body(body).send().await.map_err(failed)?;

    let status = response.status();
    if !status.is_success() {
        let may_pass =
            status.is_server_error() || [StatusCode::TOO_MANY_REQUESTS, StatusCode::REQUEST_TIMEOUT].contains(&status);
        let kind = if may_pass { Attempt::Faulted } else { Attempt::Refused };
        return Err(Box::new(kind(format!("it answered HTTP {status}"))));
    }
    let mut bytes = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(failed)? {
        bytes.extend(chunk);
        if bytes.len() > most {
            return Err(Box::new(Attempt::Faulted(format!("its reply is over {} KiB", most >> 10))));
        }
    }
    Ok(bytes)
}

fn failure(error: &reqwest::Error, timeout: Duration) -> Box<Attempt> {
    // The outer errors repeat the address, which may hold a password.
    let cause = std::iter::successors(error.source(), |cause| (*cause).source())
        .last()
        .map(ToString::to_string)
        .unwrap_or_default();
    Box::new(if error.is_connect() {
        Attempt::Unreachable(format!("it could not be reached ({cause})"))
    } else if error.is_timeout() {
        Attempt::Faulted(format!("it did not answer within {} s", timeout.as_secs_f32()))
    } else {
        Attempt::Faulted(format!("the connection broke ({cause})"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offline_allows_only_addresses_written_as_this_computer() {
        let mut services = Services::new(&[], Default::default()).unwrap();
        services.offline = true;
        let allowed = |text: &str| forbidden(&Url::parse(text).unwrap(), &services).is_none();
        assert!(
            ["http://127.0.0.1:1/", "http://127.8.8.8/", "http://[::1]/", "http://LOCALHOST/"].into_iter().all(allowed)
        );
        assert!(
            !["http://localhost.invalid/", "http://127.0.0.1@tsa.invalid/", "http://127.0.0.1.invalid/"]
                .into_iter()
                .any(allowed)
        );
        assert!(!services.authorities.iter().any(|authority| allowed(&authority.url)));
    }
}
