//! Finds the certificates that lead from a token's signer to a trusted root, as of the token's own time.

use super::trust::Pin;
use super::{Certificate, HashAlgorithm, Trust};
use crate::Time;

/// A stranger's token could hold many certificates that all claim to issue each other.
const MOST_SIGNATURE_CHECKS: u32 = 100;
const MOST_CERTIFICATES: usize = 8;

pub(super) struct Path<'a> {
    /// The signer first, and the trusted one last.
    pub(super) certificates: Vec<&'a Certificate>,
    pub(super) uses_sha1: bool,
}

/// Gives the path, or else the reason why the most promising one failed.
pub(super) fn find<'a>(
    signer: &'a Certificate,
    others: &[&'a Certificate],
    trust: &'a Trust,
    time: Time,
) -> Result<Path<'a>, String> {
    if !signer.was_valid_at(time) {
        return Err(not_valid(signer, time));
    }
    let candidates = trust.roots.iter().chain(others.iter().copied()).collect();
    let mut search = Search { candidates, trust, time, budget: MOST_SIGNATURE_CHECKS, obstacle: None };
    // A path free of SHA-1 is looked for first, so that a weak cross-certificate cannot spoil a sound token.
    for uses_sha1 in [false, true] {
        let mut certificates = vec![signer];
        if search.extend(&mut certificates, uses_sha1) {
            return Ok(Path { certificates, uses_sha1 });
        }
    }
    Err(search.obstacle.unwrap_or_else(|| format!("“{}” does not lead to a root that you trust", signer.name)))
}

fn not_valid(certificate: &Certificate, time: Time) -> String {
    format!("the certificate “{}” was not valid on {}", certificate.name, time.in_words())
}

struct Search<'a> {
    candidates: Vec<&'a Certificate>,
    trust: &'a Trust,
    time: Time,
    budget: u32,
    obstacle: Option<String>,
}

impl<'a> Search<'a> {
    fn is_added_root(&self, certificate: &Certificate) -> bool {
        self.trust.roots.iter().any(|root| root.der == certificate.der)
    }

    fn extend(&mut self, path: &mut Vec<&'a Certificate>, allow_sha1: bool) -> bool {
        let Some(&last) = path.last() else { return false };
        // The path stops at the first trusted key. Who signed the certificate around that key does not matter.
        if self.is_added_root(last) || Pin::of(last).is_some() {
            return true;
        }
        for place in 0..self.candidates.len() {
            let issuer = self.candidates[place];
            if issuer.subject_name != last.issuer_name || path.iter().any(|used| used.der == issuer.der) {
                continue;
            }
            if self.budget == 0 || path.len() == MOST_CERTIFICATES {
                return false;
            }
            self.budget -= 1;
            if !last.issued_by(issuer).is_some_and(|scheme| allow_sha1 || scheme.hash != HashAlgorithm::Sha1) {
                continue;
            }
            if let Some(obstacle) = self.obstacle_in(issuer, path.len() - 1) {
                self.obstacle = Some(obstacle);
                continue;
            }
            path.push(issuer);
            if self.extend(path, allow_sha1) {
                return true;
            }
            path.pop();
        }
        false
    }

    fn obstacle_in(&self, issuer: &Certificate, authorities_below: usize) -> Option<String> {
        // Anyone can wrap a pinned key in a certificate, so what that certificate says counts for nothing.
        if Pin::of(issuer).is_some() {
            return None;
        }
        if !issuer.was_valid_at(self.time) {
            return Some(not_valid(issuer, self.time));
        }
        let may_issue =
            self.is_added_root(issuer) || issuer.issuing_depth.is_some_and(|most| authorities_below <= most as usize);
        (!may_issue).then(|| format!("the certificate “{}” may not issue timestamping certificates, or has a critical extension that Tailproof does not enforce", issuer.name))
    }
}
