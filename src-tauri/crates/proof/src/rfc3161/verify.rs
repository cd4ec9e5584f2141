//! Decides what a token proves.

use super::algorithm::Scheme;
use super::token::{SignerId, TST_INFO};
use super::trust::Pin;
use super::{Certificate, HashAlgorithm, Token, Trust, path};
use crate::Time;
use crate::report::{Break, CheckName};

/// A token that passed every check. Only [`Token::judge`] can make one.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Stamp {
    pub time: Time,
    /// Named by the trusted root, since the names in a token are the sender's to choose.
    pub authority: String,
    /// When the signer's certificate ends. The proven time stands after that.
    pub expires: Time,
    /// From the signer to the trusted root.
    pub chain: Vec<Certificate>,
}

#[derive(Debug, Clone)]
pub enum Judgement {
    /// The bytes existed by this time.
    Trusted(Stamp),
    /// Apple's, and sound but for SHA-1. It supports another witness, and proves nothing alone.
    Corroborates(Stamp),
    /// Nothing shows a change, but one check could not be met.
    Unproven(CheckName, String),
    /// It is for other bytes, or has been changed since it was signed.
    Broken(Break),
}

impl Judgement {
    pub fn stamp(&self) -> Option<&Stamp> {
        match self {
            Self::Trusted(stamp) | Self::Corroborates(stamp) => Some(stamp),
            Self::Unproven(..) | Self::Broken(_) => None,
        }
    }

    /// Why it gives no trusted time, as a clause.
    pub fn shortfall(&self) -> Option<&str> {
        match self {
            Self::Trusted(_) => None,
            Self::Corroborates(_) => Some("it is signed with SHA-1, so it only corroborates"),
            Self::Unproven(_, reason) => Some(reason),
            Self::Broken(found) => Some(&found.message),
        }
    }
}

type Step<T> = Result<T, Box<Judgement>>;

fn unproven<T>(check: CheckName, reason: impl Into<String>) -> Step<T> {
    Err(Box::new(Judgement::Unproven(check, reason.into())))
}

fn broken<T>(found: Break) -> Step<T> {
    Err(Box::new(Judgement::Broken(found)))
}

impl Token {
    /// Judges the token as a timestamp of `data`. `extra` certificates help to build a path, and are not trusted.
    pub fn judge(&self, data: &[u8], extra: &[Certificate], trust: &Trust) -> Judgement {
        self.judge_digest(self.imprint_algorithm().map(|hash| hash.digest(data)).as_deref(), extra, trust)
    }

    /// The checks run in the order that [`CheckName`] lists them, and the first that is not met decides.
    pub(crate) fn judge_digest(&self, digest: Option<&[u8]>, extra: &[Certificate], trust: &Trust) -> Judgement {
        let certificates: Vec<_> = self.certificates.iter().chain(extra).collect();
        let judge = || {
            let imprint_hash = self.check_imprint(digest)?;
            let (signer, hashes) = self.check_signature(certificates.iter().copied().chain(&trust.roots))?;
            self.check_certificate(signer)?;
            let path = path::find(signer, &certificates, trust, self.info.time)
                .or_else(|reason| unproven(CheckName::Path, reason))?;

            let root = path.certificates.last().copied().unwrap_or(signer);
            let pin = Pin::of(root);
            let stamp = Stamp {
                time: self.info.time,
                authority: pin.map_or(root.name(), |pin| pin.authority).to_owned(),
                expires: signer.not_after,
                chain: path.certificates.iter().copied().cloned().collect(),
            };
            let signed_with_sha1 = path.uses_sha1 || hashes.contains(&HashAlgorithm::Sha1);
            if imprint_hash == HashAlgorithm::Sha1 {
                unproven(CheckName::Strength, "it stamps a SHA-1 digest, which two different files can share")
            } else if !signed_with_sha1 {
                Ok(Judgement::Trusted(stamp))
            } else if pin.is_some_and(|pin| pin.signs_with_sha1) {
                Ok(Judgement::Corroborates(stamp))
            } else {
                unproven(CheckName::Strength, "it is signed with SHA-1, which can be forged")
            }
        };
        judge().unwrap_or_else(|judgement| *judgement)
    }

    fn check_imprint(&self, digest: Option<&[u8]>) -> Step<HashAlgorithm> {
        let (Some(hash), Some(digest)) = (self.imprint_algorithm(), digest) else {
            let oid = &self.info.imprint_algorithm.oid;
            return unproven(CheckName::Imprint, format!("it uses the hash {oid}, which Tailproof does not know"));
        };
        if digest != self.info.imprint {
            let found = Break::new(CheckName::Imprint, format!("the timestamp is for other bytes ({})", hash.name()));
            return broken(found.values(hex::encode(digest), hex::encode(&self.info.imprint)));
        }
        Ok(hash)
    }

    /// RFC 5652 §5.6. Gives the signer, and the hashes that the signature rests on.
    fn check_signature<'a>(
        &self,
        certificates: impl Iterator<Item = &'a Certificate>,
    ) -> Step<(&'a Certificate, [HashAlgorithm; 2])> {
        let check = CheckName::TokenSignature;
        let unsupported = || {
            let (scheme, hash) = (&self.signer.signature_algorithm.oid, &self.signer.digest_algorithm.oid);
            unproven(
                check,
                format!(
                    "Tailproof cannot check its signer's key type, curve or size with the scheme {scheme} and the hash {hash}"
                ),
            )
        };
        let Some(hash) = self.signer.digest_algorithm.hash() else { return unsupported() };
        let attributes = &self.signer.attributes;
        if attributes.content_type.as_deref() != Some(TST_INFO)
            || attributes.message_digest.as_deref() != Some(&hash.digest(&self.info_der))
        {
            return broken(Break::new(check, "the timestamp's contents are not those that the authority signed"));
        }

        // Several certificates can answer to one identifier. The one that the signer named by hash comes first.
        let candidates = certificates.filter(|certificate| match &self.signer.id {
            SignerId::IssuerAndSerial(issuer, serial) => certificate.issuer == *issuer && certificate.serial == *serial,
            SignerId::KeyId(id) => certificate.key_id.as_ref() == Some(id),
        });
        let Some(signer) = candidates.min_by_key(|certificate| !self.names(certificate)) else {
            return unproven(check, "the signer's certificate is not in the token, and was not given with it");
        };
        let Some(scheme) = Scheme::of(&self.signer.signature_algorithm, Some(hash)) else { return unsupported() };
        match signer.verify(scheme, &self.signer.signed_attributes, &self.signer.signature) {
            Some(true) => Ok((signer, [hash, scheme.hash])),
            Some(false) => broken(Break::new(check, "the authority's signature does not match the timestamp")),
            None => unsupported(),
        }
    }

    /// Whether the signed `ESSCertID`s name this certificate. Without them, it could be swapped for another
    /// with the same key and different dates or purposes.
    fn names(&self, certificate: &Certificate) -> bool {
        self.signer.attributes.certificate_ids.iter().all(|(hash, digest)| hash.digest(&certificate.der) == *digest)
    }

    fn check_certificate(&self, signer: &Certificate) -> Step<()> {
        let check = CheckName::Certificate;
        if self.signer.attributes.certificate_ids.is_empty() {
            unproven(check, "it does not name its signer's certificate (ESSCertID), as RFC 3161 requires")
        } else if !self.names(signer) {
            broken(Break::new(check, "the certificate is not the one that the authority signed with"))
        } else if let Some(reason) = signer.unfit_to_stamp {
            unproven(check, format!("the certificate “{}” {reason}", signer.name))
        } else if self.info.has_critical_extension {
            unproven(check, "it has a critical extension that Tailproof does not know")
        } else {
            Ok(())
        }
    }
}

impl Certificate {
    /// If this certificate holds a pinned key: the public root under which OpenSSL accepts its tokens.
    pub fn public_root(&self) -> Option<&'static str> {
        Pin::of(self).map(|pin| pin.openssl_root)
    }
}
