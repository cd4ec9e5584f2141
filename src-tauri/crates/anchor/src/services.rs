//! Who may be contacted, and on what terms.

use std::time::Duration;

use serde::Serialize;
use tailproof_ledger::{Problem, Result};
use tailproof_proof::rfc3161::Trust;
use ts_rs::TS;
use url::Url;

/// Name, address, and the seconds to leave between requests. They speak plain HTTP: a token carries its own proof.
const PUBLIC_AUTHORITIES: [(&str, &str, u64); 3] = [
    ("DigiCert", "http://timestamp.digicert.com/", 0),
    ("Sectigo", "http://timestamp.sectigo.com/", 15),
    ("Apple", "http://timestamp.apple.com/ts01", 0),
];

#[derive(Debug, Clone, Serialize, TS)]
#[non_exhaustive]
pub struct Authority {
    pub name: String,
    /// Without any password or query, so that it is safe to show and to store.
    pub url: String,
    #[serde(skip)]
    pub(crate) address: Url,
    #[serde(skip)]
    pub(crate) pause: Duration,
}

impl Authority {
    fn at(text: &str) -> Result<Self> {
        let address =
            Url::parse(text.trim()).ok().filter(|url| matches!(url.scheme(), "http" | "https") && url.has_host());
        let address = address.ok_or_else(|| {
            Problem::input(
                format!("{text:?} is not the address of a timestamp authority."),
                "Give one that starts with http:// or https://.",
            )
        })?;
        let url = format!("{}{}", address.origin().ascii_serialization(), address.path());
        let (name, pause) = match PUBLIC_AUTHORITIES.iter().find(|(_, public, _)| *public == url) {
            Some((name, _, pause)) => ((*name).to_owned(), *pause),
            None => (address[url::Position::BeforeHost..url::Position::AfterPort].to_owned(), 0),
        };
        Ok(Self { name, url, address, pause: Duration::from_secs(pause) })
    }
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Services {
    pub authorities: Vec<Authority>,
    pub trust: Trust,
    /// Only this computer may be contacted.
    pub offline: bool,
    /// For the whole of one request.
    pub timeout: Duration,
}

impl Services {
    /// With no addresses, DigiCert, Sectigo and Apple. With some, those and no others.
    pub fn new(addresses: &[String], trust: Trust) -> Result<Self> {
        let public = PUBLIC_AUTHORITIES.iter().map(|(_, url, _)| *url).filter(|_| addresses.is_empty());
        let mut authorities: Vec<Authority> = Vec::new();
        for address in addresses.iter().map(String::as_str).chain(public) {
            let authority = Authority::at(address)?;
            if !authorities.iter().any(|known| known.url == authority.url) {
                authorities.push(authority);
            }
        }
        let offline = std::env::var_os("TAILPROOF_OFFLINE").is_some_and(|value| !value.is_empty() && value != "0");
        Ok(Self { authorities, trust, offline, timeout: Duration::from_secs(20) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(addresses: &[&str]) -> Vec<(String, String, u64)> {
        let services =
            Services::new(&Vec::from_iter(addresses.iter().map(|text| text.to_string())), Trust::default()).unwrap();
        services.authorities.into_iter().map(|one| (one.name, one.url, one.pause.as_secs())).collect()
    }

    #[test]
    fn the_public_authorities_are_used_only_when_none_is_named() {
        let names: Vec<_> = listed(&[]).into_iter().map(|(name, _, pause)| format!("{name} {pause}")).collect();
        assert_eq!(names, ["DigiCert 0", "Sectigo 15", "Apple 0"]);
        let named = listed(&["http://me:secret@127.0.0.1:9/tsa?key=secret", "http://127.0.0.1:9/tsa"]);
        assert_eq!(named, [("127.0.0.1:9".to_owned(), "http://127.0.0.1:9/tsa".to_owned(), 0)]);
    }

    #[test]
    fn only_web_addresses_are_taken() {
        assert!(["tsa.example", "ftp://127.0.0.1/", ""].iter().all(|text| Authority::at(text).is_err()));
    }
}
