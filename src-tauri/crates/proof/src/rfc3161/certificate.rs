//! What the verifier needs to know of an X.509 certificate.

use jiff::Timestamp;
use x509_parser::extensions::ParsedExtension;
use x509_parser::pem::Pem;
use x509_parser::prelude::{FromDer, X509Certificate};

use super::algorithm::{EC, ED25519, Identifier, KeyType, RSA, RSA_PSS, Scheme};
use super::ber::{Cursor, INTEGER, SEQUENCE, magnitude};
use crate::digest::sha256;
use crate::text::to_base64;
use crate::{Malformed, Time};

#[derive(Debug, Clone)]
pub struct Certificate {
    pub(super) der: Vec<u8>,
    pub(super) name: String,
    /// As text, since two certificates may encode one name differently (RFC 5280 §7.1).
    pub(super) subject_name: String,
    pub(super) issuer_name: String,
    pub(super) issuer: Vec<u8>,
    pub(super) serial: Vec<u8>,
    pub(super) key_id: Option<Vec<u8>>,
    /// SHA-256 of the `SubjectPublicKeyInfo`, which is how roots are pinned.
    pub(super) pin: [u8; 32],
    pub(super) not_before: Time,
    pub(super) not_after: Time,
    /// Why it may not sign timestamps, if it may not.
    pub(super) unfit_to_stamp: Option<&'static str>,
    /// How many authorities may stand below it, if it may issue certificates for timestamping at all.
    pub(super) issuing_depth: Option<u32>,
    key_type: KeyType,
    key: Vec<u8>,
    signed: Vec<u8>,
    signature_algorithm: Identifier,
    signature: Vec<u8>,
}

impl Certificate {
    /// Every certificate in a PEM file, or the one in a DER file.
    pub fn read_all(bytes: &[u8]) -> Result<Vec<Self>, Malformed> {
        if let Ok(only) = Self::parse(bytes) {
            return Ok(vec![only]);
        }
        let mut certificates = Vec::new();
        for block in Pem::iter_from_buffer(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)) {
            let place = certificates.len() + 1;
            let block = block.map_err(|error| Malformed(format!("PEM block {place} cannot be read: {error}")))?;
            if block.label.ends_with("CERTIFICATE") {
                let certificate = Self::parse(&block.contents);
                certificates.push(certificate.map_err(|cause| Malformed(format!("certificate {place}: {cause}")))?);
            }
        }
        if certificates.is_empty() {
            return Err(Malformed("it holds no certificate in PEM or DER form".into()));
        }
        Ok(certificates)
    }

    pub(super) fn parse(der: &[u8]) -> Result<Self, Malformed> {
        let (_, parsed) = X509Certificate::from_der(der).map_err(|error| Malformed(error.to_string()))?;
        let mut fields = Cursor::new(der).enter(SEQUENCE, "a certificate")?;
        let signed = fields.take(SEQUENCE, "the certificate's contents")?.raw.to_vec();
        let signature_algorithm = Identifier::read(&mut fields, "the certificate's signature algorithm")?;
        let subject = parsed.subject();
        let name = subject.iter_common_name().chain(subject.iter_organization()).find_map(|part| part.as_str().ok());
        let time = |seconds| Time(Timestamp::from_second(seconds).unwrap_or(Timestamp::MAX));
        Ok(Self {
            der: parsed.as_raw().to_vec(),
            name: name.unwrap_or("an unnamed authority").to_owned(),
            subject_name: subject.to_string().to_lowercase(),
            issuer_name: parsed.issuer().to_string().to_lowercase(),
            issuer: parsed.issuer().as_raw().to_vec(),
            serial: magnitude(parsed.raw_serial()).to_vec(),
            key_id: parsed.iter_extensions().find_map(|extension| match extension.parsed_extension() {
                ParsedExtension::SubjectKeyIdentifier(id) => Some(id.0.to_vec()),
                _ => None,
            }),
            pin: sha256(parsed.public_key().raw),
            not_before: time(parsed.validity().not_before.timestamp()),
            not_after: time(parsed.validity().not_after.timestamp()),
            unfit_to_stamp: unfit_to_stamp(&parsed),
            issuing_depth: issuing_depth(&parsed),
            key_type: key_type(&parsed),
            key: parsed.public_key().subject_public_key.data.to_vec(),
            signed,
            signature_algorithm,
            signature: parsed.signature_value.data.to_vec(),
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// As `openssl x509 -fingerprint -sha256` prints it.
    pub fn fingerprint(&self) -> String {
        sha256(&self.der).map(|byte| format!("{byte:02X}")).join(":")
    }

    pub fn to_pem(&self) -> String {
        let lines: Vec<_> = self.der.chunks(48).map(to_base64).collect();
        format!("-----BEGIN CERTIFICATE-----\n{}\n-----END CERTIFICATE-----\n", lines.join("\n"))
    }

    /// Validity is stated in whole seconds, and includes both ends.
    pub(super) fn was_valid_at(&self, time: Time) -> bool {
        time.seconds_since(self.not_before) >= 0 && time.seconds_since(self.not_after) <= 0
    }

    pub(super) fn verify(&self, scheme: Scheme, message: &[u8], signature: &[u8]) -> Option<bool> {
        scheme.verify(self.key_type, &self.key, message, signature)
    }

    /// How `issuer` signed this certificate, if it did.
    pub(super) fn issued_by(&self, issuer: &Certificate) -> Option<Scheme> {
        let scheme = Scheme::of(&self.signature_algorithm, None)?;
        issuer.verify(scheme, &self.signed, &self.signature)?.then_some(scheme)
    }
}

fn key_type(certificate: &X509Certificate<'_>) -> KeyType {
    let info = certificate.public_key();
    let curve = info.algorithm.parameters.as_ref().map(|curve| curve.data);
    let rsa_bits = || {
        let modulus = magnitude(
            Cursor::new(&info.subject_public_key.data).enter(SEQUENCE, "").ok()?.take(INTEGER, "").ok()?.content,
        );
        Some(modulus.len() * 8 - modulus.first()?.leading_zeros() as usize)
    };
    match (info.algorithm.algorithm.to_id_string().as_str(), curve) {
        (RSA | RSA_PSS, _) if matches!(rsa_bits(), Some(2048..=8192)) => KeyType::Rsa,
        (EC, Some([0x2a, 0x86, 0x48, 0xce, 0x3d, 0x03, 0x01, 0x07])) => KeyType::P256,
        (EC, Some([0x2b, 0x81, 0x04, 0x00, 0x22])) => KeyType::P384,
        (EC, Some([0x2b, 0x81, 0x04, 0x00, 0x23])) => KeyType::P521,
        (ED25519, _) => KeyType::Ed25519,
        _ => KeyType::Unsupported,
    }
}

/// RFC 5280 §4.2: a critical extension that is not enforced here rules a certificate out. Policies need no
/// enforcing, as any policy is accepted.
fn has_unenforced_extension(certificate: &X509Certificate<'_>) -> bool {
    use ParsedExtension::{BasicConstraints, CertificatePolicies, ExtendedKeyUsage, KeyUsage, SubjectAlternativeName};
    certificate.iter_extensions().filter(|extension| extension.critical).any(|extension| {
        !matches!(
            extension.parsed_extension(),
            BasicConstraints(_)
                | KeyUsage(_)
                | ExtendedKeyUsage(_)
                | CertificatePolicies(_)
                | SubjectAlternativeName(_)
        )
    })
}

/// RFC 3161 §2.3: the key is for timestamping and nothing else, and says so in a critical extension.
fn unfit_to_stamp(certificate: &X509Certificate<'_>) -> Option<&'static str> {
    let Some(usage) = certificate.extended_key_usage().ok().flatten().filter(|usage| usage.value.time_stamping) else {
        return Some("is not a timestamping certificate");
    };
    let also = usage.value;
    let may_sign = certificate
        .key_usage()
        .is_ok_and(|usage| usage.is_none_or(|usage| usage.value.digital_signature() || usage.value.non_repudiation()));
    if !usage.critical {
        Some("does not mark its timestamping purpose as critical, as RFC 3161 requires")
    } else if also.any
        || also.server_auth
        || also.client_auth
        || also.code_signing
        || also.email_protection
        || also.ocsp_signing
        || !also.other.is_empty()
    {
        Some("has other purposes besides timestamping, which RFC 3161 forbids")
    } else if !may_sign {
        Some("may not be used for signatures")
    } else {
        has_unenforced_extension(certificate).then_some("has a critical extension that Tailproof does not know")
    }
}

/// RFC 5280 §6.1.4 (k) to (o). An issuer's purposes need not be critical, but if it lists any, ours must be there.
fn issuing_depth(certificate: &X509Certificate<'_>) -> Option<u32> {
    let constraints = certificate.basic_constraints().ok()??.value;
    let may_issue = constraints.ca
        && certificate.key_usage().ok()?.is_none_or(|usage| usage.value.key_cert_sign())
        && certificate.extended_key_usage().ok()?.is_none_or(|usage| usage.value.time_stamping || usage.value.any)
        && !has_unenforced_extension(certificate);
    may_issue.then(|| constraints.path_len_constraint.unwrap_or(u32::MAX))
}
