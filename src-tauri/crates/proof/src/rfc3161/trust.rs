//! The roots that the person verifying trusts. A root earns nothing by arriving with the evidence.

use super::Certificate;

/// A public key that is trusted as it stands.
pub(super) struct Pin {
    pub(super) authority: &'static str,
    /// SHA-256 of the `SubjectPublicKeyInfo`.
    key: &'static str,
    /// The root to give OpenSSL. For Sectigo it is the older one that cross-signs the pinned key.
    pub(super) openssl_root: &'static str,
    pub(super) signs_with_sha1: bool,
}

const PINS: [Pin; 3] = [
    Pin {
        authority: "DigiCert",
        key: "59df317bfa9f4f0ab7ca514d7772296aa2c765b87664d08b96e57399e364729c",
        openssl_root: "DigiCert Trusted Root G4",
        signs_with_sha1: false,
    },
    Pin {
        authority: "Sectigo",
        key: "a4db8668c6796ebf476ddc5ace453a9260dbd4dbb09f51ecec9a839003824795",
        openssl_root: "USERTrust RSA Certification Authority",
        signs_with_sha1: false,
    },
    Pin {
        authority: "Apple",
        key: "eb4993efa9b089e593418aa893f8e93a7374d810e52fcbe01e7f1d7e92a6d024",
        openssl_root: "Apple Root CA",
        signs_with_sha1: true,
    },
];

impl Pin {
    pub(super) fn of(certificate: &Certificate) -> Option<&'static Pin> {
        let key = hex::encode(certificate.pin);
        PINS.iter().find(|pin| pin.key == key)
    }
}

/// The pinned keys of DigiCert, Sectigo and Apple, and any roots that the user adds.
#[derive(Debug, Clone, Default)]
pub struct Trust {
    pub(super) roots: Vec<Certificate>,
}

impl Trust {
    pub fn add(&mut self, roots: Vec<Certificate>) {
        self.roots.extend(roots);
    }
}
