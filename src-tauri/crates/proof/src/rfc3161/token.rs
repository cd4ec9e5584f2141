//! Reads a `TimeStampResp`, or the bare token inside one. Nothing here decides whether to believe it.

use std::fmt;

use super::algorithm::Identifier;
use super::ber::{
    BIT_STRING, BOOLEAN, CONTEXT_0, CONTEXT_1, Cursor, GENERALIZED_TIME, INTEGER, OCTET_STRING, OID, SEQUENCE, SET,
    magnitude,
};
use super::{Certificate, HashAlgorithm, MOST_REPLY_BYTES};
use crate::text::shorten;
use crate::{Malformed, Time};

const SIGNED_DATA: &str = "1.2.840.113549.1.7.2";
pub(super) const TST_INFO: &str = "1.2.840.113549.1.9.16.1.4";
const CONTENT_TYPE: &str = "1.2.840.113549.1.9.3";
const MESSAGE_DIGEST: &str = "1.2.840.113549.1.9.4";
const SIGNING_CERTIFICATE: &str = "1.2.840.113549.1.9.16.2.12";
const SIGNING_CERTIFICATE_V2: &str = "1.2.840.113549.1.9.16.2.47";

#[derive(Debug, Clone)]
pub enum Reply {
    Granted(Box<Token>),
    Refused(Refusal),
}

/// An authority's reason for giving no token. It is not signed.
#[derive(Debug, Clone)]
pub struct Refusal {
    text: Vec<String>,
    failures: Vec<usize>,
}

#[derive(Debug, Clone)]
pub struct Token {
    pub(super) info: Info,
    /// The `TSTInfo` as it was signed.
    pub(super) info_der: Vec<u8>,
    pub(super) certificates: Vec<Certificate>,
    pub(super) signer: Signer,
}

/// `TSTInfo` (RFC 3161 §2.4.2).
#[derive(Debug, Clone)]
pub(super) struct Info {
    pub(super) policy: String,
    pub(super) imprint_algorithm: Identifier,
    pub(super) imprint: Vec<u8>,
    pub(super) serial: Vec<u8>,
    pub(super) time: Time,
    pub(super) nonce: Option<Vec<u8>>,
    pub(super) has_critical_extension: bool,
}

/// `SignerInfo` (RFC 5652 §5.3), with the signed attributes that a timestamp needs.
#[derive(Debug, Clone)]
pub(super) struct Signer {
    pub(super) id: SignerId,
    pub(super) digest_algorithm: Identifier,
    /// In the order they were sent, tagged as the SET that was signed (§5.4).
    pub(super) signed_attributes: Vec<u8>,
    pub(super) attributes: Attributes,
    pub(super) signature_algorithm: Identifier,
    pub(super) signature: Vec<u8>,
}

#[derive(Debug, Clone)]
pub(super) enum SignerId {
    IssuerAndSerial(Vec<u8>, Vec<u8>),
    KeyId(Vec<u8>),
}

#[derive(Debug, Clone, Default)]
pub(super) struct Attributes {
    pub(super) content_type: Option<String>,
    pub(super) message_digest: Option<Vec<u8>>,
    /// The first `ESSCertID` of each version that is present: a hash, and that hash of the signer's certificate.
    pub(super) certificate_ids: Vec<(HashAlgorithm, Vec<u8>)>,
}

impl Reply {
    pub fn parse(bytes: &[u8]) -> Result<Self, Malformed> {
        if bytes.len() > MOST_REPLY_BYTES {
            return Err(Malformed(format!("it is over {} KiB, far more than any timestamp", MOST_REPLY_BYTES >> 10)));
        }
        let mut file = Cursor::new(bytes);
        let mut outer = file.enter(SEQUENCE, "a timestamp reply or token")?;
        // A token cut from a PDF is padded with zeros.
        if file.rest().iter().any(|byte| *byte != 0) {
            file.end("the timestamp")?;
        }
        if outer.peek() != Some(OID) {
            if let Some(refusal) = read_status(outer.enter(SEQUENCE, "the reply's status")?)? {
                return Ok(Self::Refused(refusal));
            }
            outer = outer.enter(SEQUENCE, "the token")?;
        }
        Token::read(outer).map(|token| Self::Granted(Box::new(token)))
    }
}

fn read_status(mut status: Cursor<'_>) -> Result<Option<Refusal>, Malformed> {
    // 0 is "granted", and 1 is "granted with modifications".
    if matches!(status.take(INTEGER, "the status code")?.content, [0 | 1]) {
        return Ok(None);
    }
    let mut text = Vec::new();
    if let Some(lines) = status.optional(SEQUENCE, "the status text")? {
        let mut lines = lines.inside();
        while lines.peek().is_some() {
            text.push(shorten(&String::from_utf8_lossy(lines.any("the status text")?.content), 200));
        }
    }
    let bits = status.optional(BIT_STRING, "the failure")?.and_then(|bits| bits.content.get(1..)).unwrap_or_default();
    let failures = (0..32).filter(|bit| bits.get(bit / 8).is_some_and(|byte| byte & (0x80 >> (bit % 8)) != 0));
    Ok(Some(Refusal { text, failures: failures.collect() }))
}

impl Refusal {
    pub fn is_about_the_algorithm(&self) -> bool {
        self.failures.contains(&0)
    }

    /// Whether the trouble is the authority's own, so that the same request may work later.
    pub fn is_temporary(&self) -> bool {
        self.failures.iter().any(|bit| matches!(bit, 14 | 25))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the authority refused the request")?;
        for bit in &self.failures {
            let name = match bit {
                0 => "badAlg",
                2 => "badRequest",
                5 => "badDataFormat",
                14 => "timeNotAvailable",
                15 => "unacceptedPolicy",
                16 => "unacceptedExtension",
                17 => "addInfoNotAvailable",
                25 => "systemFailure",
                _ => "unknown failure",
            };
            write!(f, " ({name})")?;
        }
        self.text.iter().take(3).try_for_each(|line| write!(f, ": {line:?}"))
    }
}

impl Token {
    /// The hash that the stamped bytes were given, if it is one that can be computed here.
    pub fn imprint_algorithm(&self) -> Option<HashAlgorithm> {
        self.info.imprint_algorithm.hash()
    }

    /// `ContentInfo` around `SignedData` (RFC 5652 §3, §5.1).
    fn read(mut content_info: Cursor<'_>) -> Result<Self, Malformed> {
        if content_info.oid("the content type")? != SIGNED_DATA {
            return Err(content_info.error("this is not CMS signed data"));
        }
        let mut signed = content_info.enter(CONTEXT_0, "the signed data")?.enter(SEQUENCE, "the signed data")?;
        signed.take(INTEGER, "the CMS version")?;
        signed.take(SET, "the digest algorithms")?;

        let mut content = signed.enter(SEQUENCE, "the signed content")?;
        if content.oid("the signed content's type")? != TST_INFO {
            return Err(content.error("this is a CMS signature, but not a timestamp"));
        }
        let mut content = content.enter(CONTEXT_0, "the TSTInfo")?;
        let start = content;
        let info_der = content.octets("the TSTInfo")?;
        let info = Info::read(&info_der).map_err(|cause| start.error(format!("inside the TSTInfo, {cause}")))?;

        let mut certificates = Vec::new();
        if let Some(set) = signed.optional(CONTEXT_0, "the certificates")? {
            let mut set = set.inside();
            while set.peek().is_some() {
                // The set is not signed, and may hold attribute certificates. What cannot be read is not used.
                certificates.extend(Certificate::parse(set.any("a certificate")?.raw).ok());
            }
        }
        signed.optional(CONTEXT_1, "the revocation lists")?;

        let mut signers = signed.enter(SET, "the signer")?;
        let signer = Signer::read(signers.enter(SEQUENCE, "the signer")?)?;
        signers.end("the one signer that a timestamp may have")?;
        Ok(Self { info, info_der, certificates, signer })
    }
}

impl Info {
    fn read(der: &[u8]) -> Result<Self, Malformed> {
        let mut info = Cursor::new(der).enter(SEQUENCE, "the TSTInfo")?;
        if info.take(INTEGER, "the version")?.content != [1] {
            return Err(info.error("the version is not 1"));
        }
        let policy = info.oid("the policy")?;
        let mut message = info.enter(SEQUENCE, "the imprint")?;
        let imprint_algorithm = Identifier::read(&mut message, "the imprint's algorithm")?;
        let imprint = message.octets("the imprint's digest")?;
        let serial = magnitude(info.take(INTEGER, "the serial number")?.content).to_vec();
        let time = generalized_time(info.take(GENERALIZED_TIME, "the time")?.content);
        let time = time.ok_or_else(|| info.error("the time is not in the form YYYYMMDDhhmmssZ"))?;
        info.optional(SEQUENCE, "the accuracy")?;
        info.optional(BOOLEAN, "the ordering")?;
        let nonce = info.optional(INTEGER, "the nonce")?.map(|nonce| magnitude(nonce.content).to_vec());
        info.optional(CONTEXT_0, "the authority's name")?;

        let mut has_critical_extension = false;
        if let Some(extensions) = info.optional(CONTEXT_1, "the extensions")? {
            let mut extensions = extensions.inside();
            while extensions.peek().is_some() {
                let mut extension = extensions.enter(SEQUENCE, "an extension")?;
                extension.oid("an extension's name")?;
                has_critical_extension |=
                    extension.optional(BOOLEAN, "a flag")?.is_some_and(|flag| flag.content != [0]);
            }
        }
        Ok(Self { policy, imprint_algorithm, imprint, serial, time, nonce, has_critical_extension })
    }
}

/// `YYYYMMDDhhmmss`, an optional fraction, and `Z`.
fn generalized_time(bytes: &[u8]) -> Option<Time> {
    let (digits, rest) = std::str::from_utf8(bytes).ok()?.split_at_checked(14)?;
    let well_formed = digits.bytes().all(|byte| byte.is_ascii_digit()) && (rest == "Z" || rest.starts_with('.'));
    well_formed.then(|| format!("{}T{}{rest}", &digits[..8], &digits[8..]))?.parse().ok().map(Time)
}

impl Signer {
    fn read(mut signer: Cursor<'_>) -> Result<Self, Malformed> {
        const KEY_ID: u8 = 0x80;
        signer.take(INTEGER, "the signer's version")?;
        let id = match signer.optional(KEY_ID, "the signer's key identifier")? {
            Some(id) => SignerId::KeyId(id.content.to_vec()),
            None => {
                let mut id = signer.enter(SEQUENCE, "the signer's name")?;
                let issuer = id.take(SEQUENCE, "the signer's issuer")?.raw.to_vec();
                SignerId::IssuerAndSerial(issuer, magnitude(id.take(INTEGER, "a serial number")?.content).to_vec())
            }
        };
        let digest_algorithm = Identifier::read(&mut signer, "the digest algorithm")?;
        let attributes = signer.take(CONTEXT_0, "the signed attributes")?;
        Ok(Self {
            id,
            digest_algorithm,
            signed_attributes: [&[SET], &attributes.raw[1..]].concat(),
            attributes: Attributes::read(attributes.inside())?,
            signature_algorithm: Identifier::read(&mut signer, "the signature algorithm")?,
            signature: signer.octets("the signature")?,
        })
    }
}

impl Attributes {
    fn read(mut set: Cursor<'_>) -> Result<Self, Malformed> {
        let mut attributes = Self::default();
        while set.peek().is_some() {
            let mut attribute = set.enter(SEQUENCE, "a signed attribute")?;
            let name = attribute.oid("an attribute's name")?;
            let mut values = attribute.enter(SET, "an attribute's value")?;
            // RFC 5652 §11: each of these has one value, and appears once.
            let repeated = match name.as_str() {
                CONTENT_TYPE => attributes.content_type.replace(values.oid("the content type")?).is_some(),
                MESSAGE_DIGEST => attributes.message_digest.replace(values.octets("the message digest")?).is_some(),
                SIGNING_CERTIFICATE | SIGNING_CERTIFICATE_V2 => {
                    let default = if name == SIGNING_CERTIFICATE { HashAlgorithm::Sha1 } else { HashAlgorithm::Sha256 };
                    attributes.certificate_ids.extend(first_certificate_id(&mut values, default)?);
                    false
                }
                _ => continue,
            };
            if repeated || values.peek().is_some() {
                return Err(values.error("a signed attribute is given twice"));
            }
        }
        Ok(attributes)
    }
}

/// RFC 2634 §5.4 and RFC 5035 §3: the first identifier in the list is the signer's.
fn first_certificate_id(
    values: &mut Cursor<'_>,
    default: HashAlgorithm,
) -> Result<Option<(HashAlgorithm, Vec<u8>)>, Malformed> {
    let what = "the ESSCertID";
    let mut id = values.enter(SEQUENCE, what)?.enter(SEQUENCE, what)?.enter(SEQUENCE, what)?;
    let hash = if id.peek() == Some(SEQUENCE) { Identifier::read(&mut id, what)?.hash() } else { Some(default) };
    let digest = id.take(OCTET_STRING, what)?.content.to_vec();
    Ok(hash.map(|hash| (hash, digest)))
}
