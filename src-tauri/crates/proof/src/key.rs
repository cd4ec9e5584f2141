//! Ed25519 keys and signatures, and the workspace name that comes from the first key.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;

use aws_lc_rs::signature::{Ed25519KeyPair, KeyPair};
use ed25519_dalek::VerifyingKey;
use ed25519_zebra::batch;

use crate::Sha384;
use crate::text::{Malformed, from_base64, hex_bytes, serde_as_text, to_base64};

hex_bytes! {
    /// An Ed25519 public key.
    PublicKey, 32
}

hex_bytes! {
    /// A workspace's name, which is also the fingerprint of its first key.
    WorkspaceId, 16
}

impl PublicKey {
    pub fn workspace_id(&self) -> WorkspaceId {
        let mut id = [0; 16];
        id.copy_from_slice(&Sha384::of(&self.0).0[..16]);
        WorkspaceId(id)
    }

    /// A small-order key accepts signatures that anyone can make, and a non-canonical one is a second
    /// spelling of another key. Keys are tested once, as they are added.
    pub(crate) fn is_sound(&self) -> bool {
        VerifyingKey::from_bytes(&self.0).is_ok_and(|key| !key.is_weak() && key.to_edwards().compress().0 == self.0)
    }

    pub(crate) fn signed(&self, message: &[u8], signature: &Signature) -> bool {
        let signature = ed25519_dalek::Signature::from_bytes(&signature.0);
        VerifyingKey::from_bytes(&self.0).is_ok_and(|key| key.verify_strict(message, &signature).is_ok())
    }
}

/// Whether each message was signed by its key, by the cofactored equation of RFC 8032. They are tried together, which
/// is several times faster, and one by one if that fails. The library promises the same answer either way.
pub(crate) fn check_all(signed: &[(PublicKey, String, Signature)]) -> Vec<bool> {
    let item = |(key, message, signature): &(PublicKey, String, Signature)| {
        batch::Item::from((key.0.into(), signature.0.into(), message))
    };
    let (items, mut together) = (Vec::from_iter(signed.iter().map(item)), batch::Verifier::new());
    items.iter().for_each(|item| together.queue(item.clone()));
    let all_hold = items.len() > 1 && together.verify(rand::rng()).is_ok();
    let mut sound = HashMap::new();
    let holds = |(item, (key, _, signature)): (batch::Item, &(PublicKey, _, Signature))| {
        *sound.entry(key.0).or_insert_with(|| key.is_sound())
            && signature.has_a_sound_r()
            && (all_hold || item.verify_single().is_ok())
    };
    items.into_iter().zip(signed).map(holds).collect()
}

impl WorkspaceId {
    /// In groups of four, to be read aloud and compared.
    pub fn fingerprint(&self) -> String {
        self.0.chunks(2).map(hex::encode).collect::<Vec<_>>().join(" ")
    }

    /// Reads a key as a person would name it: whole, or by its fingerprint, in any case and spacing.
    pub fn of_named_key(text: &str) -> Result<Self, Malformed> {
        let digits: String = text.chars().filter(|c| !c.is_whitespace() && !matches!(c, ':' | '-')).collect();
        let digits = digits.to_ascii_lowercase();
        let id = digits.parse().or_else(|_| digits.parse().map(|key: PublicKey| key.workspace_id()));
        id.map_err(|_| Malformed::expected("a fingerprint of 32 hex digits or a public key of 64", text))
    }
}

/// An Ed25519 signature, written in base64.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Signature(pub [u8; 64]);

impl Signature {
    /// Whether its point is in its one spelling, and not of small order. The bytes alone tell, which is quick.
    fn has_a_sound_r(&self) -> bool {
        const ORDER_EIGHT: [&str; 2] = [
            "c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac037a",
            "26e8958fc2b227b045c3f489f2ef98f0d5dfac05d3c63339b13802886d53fc05",
        ];
        let mut y: [u8; 32] = std::array::from_fn(|place| self.0[place]);
        y[31] &= 0x7f;
        // The others of small order have y = 0, 1 or p - 1, and from p on a spelling is a second one.
        let is_low = y[0] <= 1 && y[1..] == [0; 31];
        let is_high = y[0] >= 0xec && y[1..31] == [0xff; 30] && y[31] == 0x7f;
        !(is_low || is_high || ORDER_EIGHT.contains(&&*const_hex::Buffer::<32>::new().format(&y)))
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&to_base64(&self.0))
    }
}

impl FromStr for Signature {
    type Err = Malformed;

    fn from_str(text: &str) -> Result<Self, Malformed> {
        from_base64(text).map(Self)
    }
}

serde_as_text!(Signature);

/// A private key. It cannot be printed or serialised, signs only this format's messages, and is wiped on drop.
pub struct SigningKey(Ed25519KeyPair, PublicKey);

impl SigningKey {
    pub fn from_seed(seed: &[u8; 32]) -> Self {
        let pair = Ed25519KeyPair::from_seed_unchecked(seed).expect("any 32 bytes are a seed");
        let public = PublicKey(pair.public_key().as_ref().try_into().expect("an Ed25519 key has 32 bytes"));
        Self(pair, public)
    }

    pub fn public(&self) -> PublicKey {
        self.1
    }

    pub(crate) fn sign(&self, message: &[u8]) -> Signature {
        Signature(self.0.sign(message).as_ref().try_into().expect("an Ed25519 signature has 64 bytes"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_that_anyone_could_sign_with_are_refused() {
        let mut identity = [0; 32];
        identity[0] = 1;
        let mut forged = [0; 64];
        forged[0] = 1;
        assert!(!PublicKey(identity).is_sound());
        assert!(!PublicKey(identity).signed(b"anything", &Signature(forged)));
        assert!(SigningKey::from_seed(&[7; 32]).public().is_sound());
    }

    #[test]
    fn a_batch_blames_only_the_signatures_that_are_wrong() {
        let (key, mut identity) = (SigningKey::from_seed(&[7; 32]), [0; 64]);
        identity[0] = 1;
        let mut signed =
            Vec::from_iter((0..9).map(|n| (key.public(), n.to_string(), key.sign(n.to_string().as_bytes()))));
        assert_eq!(check_all(&signed), [true; 9]);
        // This one satisfies the equation, and its key is one that anyone can sign with.
        signed[2] = (PublicKey(*identity.first_chunk().unwrap()), "anything".to_owned(), Signature(identity));
        assert_eq!(check_all(&signed).iter().position(|holds| !holds), Some(2));
        (signed[4].2, signed[5].2) = (signed[5].2, signed[4].2);
        assert_eq!(check_all(&signed), [true, true, false, true, false, false, true, true, true]);
    }

    #[test]
    fn a_records_signature_may_have_a_point_of_mixed_order_but_not_one_of_small_order() {
        let key = SigningKey::from_seed(&[7; 32]).public();
        let crafted = [
            "0EJLcB1gJV3l33BQcQWczSK4NJu0E4IC671l6eCtIRsJdaNYsJ5KvA3e/WwDLfUxpBnupyp0I6TKw3KwqoJ4AA==",
            "xxdqcD1N2E+6PAt2DRBnDyogU/osOczGTsf9d5KsA3rRBUFmkzKudkE50wCzaPOlreADbQyY+he4r3Wb3sgPCw==",
        ];
        assert_eq!(
            check_all(&crafted.map(|text| (key, "m".to_owned(), Signature(crate::text::from_base64(text).unwrap())))),
            [true, false]
        );
    }

    #[test]
    fn a_second_spelling_of_a_key_is_refused() {
        let (mut plain, mut plus_the_prime) = ([0; 32], [0xff; 32]);
        plain[0] = 3;
        (plus_the_prime[0], plus_the_prime[31]) = (0xed + 3, 0x7f);
        assert!(PublicKey(plain).is_sound());
        assert!(!PublicKey(plus_the_prime).is_sound());
    }

    #[test]
    fn a_key_can_be_named_whole_or_by_fingerprint() {
        let key = SigningKey::from_seed(&[7; 32]).public();
        let id = key.workspace_id();
        assert_eq!(WorkspaceId::of_named_key(&key.to_string()), Ok(id));
        assert_eq!(WorkspaceId::of_named_key(&id.fingerprint().to_uppercase()), Ok(id));
        assert!(WorkspaceId::of_named_key("13eb 42c0").is_err());
    }
}
