//! Tokens that an honest authority would never issue, signed by `openssl cms`.

use tailproof_proof::report::CheckName::{self, Certificate as Cert, Imprint, Path, Strength, TokenSignature};
use tailproof_proof::rfc3161::{Certificate, Judgement, Reply, Trust};
use tailproof_services::{CA, EC_KEY, Pki, RSA_KEY, STAMPER};

const DATA: &[u8] = b"checkpoint";

#[derive(Debug, Clone, Copy, PartialEq)]
enum Expect {
    Trusted,
    Unproven(CheckName),
    Broken(CheckName),
}

use Expect::{Broken, Trusted, Unproven};

#[derive(Clone, Copy)]
struct Recipe {
    intermediate: &'static str,
    key: &'static str,
    signer: &'static str,
    /// For `openssl x509`, when the signer's certificate is issued.
    issuing: &'static str,
    /// For `openssl cms`.
    signing: &'static str,
    days_from_now: i64,
}

const HONEST: Recipe =
    Recipe { intermediate: CA, key: EC_KEY, signer: STAMPER, issuing: "", signing: "-cades", days_from_now: 1 };

fn der(tag: u8, parts: &[&[u8]]) -> Vec<u8> {
    [&[tag, parts.concat().len() as u8][..], &parts.concat()].concat()
}

fn sign(pki: &Pki, recipe: Recipe) -> Vec<u8> {
    let time = (jiff::Timestamp::now() + jiff::SignedDuration::from_hours(24 * recipe.days_from_now))
        .strftime("%Y%m%d%H%M%SZ");
    let sha384 = der(0x30, &[&der(6, &[&hex::decode("608648016503040202").unwrap()])]);
    let imprint = der(0x30, &[&sha384, &der(4, &[&tailproof_proof::Sha384::of(DATA).0])]);
    pki.write(
        "info",
        der(
            0x30,
            &[
                &der(2, &[&[1]]),
                &der(6, &[&[42, 3]]),
                &imprint,
                &der(2, &[&[7]]),
                &der(0x18, &[time.to_string().as_bytes()]),
            ],
        ),
    );
    let content = "-binary -nodetach -econtent_type 1.2.840.113549.1.9.16.1.4 -in info -outform DER";
    pki.openssl(&format!(
        "cms -sign {content} -signer signer.pem -inkey signer.key -certfile intermediate.pem {}",
        recipe.signing
    ))
}

fn make(recipe: Recipe) -> (Pki, Vec<u8>) {
    let pki = Pki::default();
    pki.issue("intermediate", "root", RSA_KEY, recipe.intermediate, "");
    pki.issue("signer", "intermediate", recipe.key, recipe.signer, recipe.issuing);
    let token = sign(&pki, recipe);
    (pki, token)
}

fn judge(token: &[u8], data: &[u8], root: &[u8], extra: &[u8]) -> Expect {
    let mut trust = Trust::default();
    trust.add(Certificate::read_all(root).unwrap_or_default());
    let Reply::Granted(token) = Reply::parse(token).unwrap() else { panic!("no token") };
    match token.judge(data, &Certificate::read_all(extra).unwrap_or_default(), &trust) {
        Judgement::Trusted(_) => Trusted,
        Judgement::Corroborates(_) => panic!("only Apple's tokens corroborate"),
        Judgement::Unproven(check, _) => Unproven(check),
        Judgement::Broken(found) => Broken(found.check),
    }
}

#[test]
fn each_rule_is_enforced() {
    let pss = "-cades -keyopt rsa_padding_mode:pss -keyopt rsa_pss_saltlen:32";
    let odd_pss = "-cades -keyopt rsa_padding_mode:pss -keyopt rsa_pss_saltlen:max";
    for (name, recipe, expected) in [
        ("honest", HONEST, Trusted),
        ("BER with indefinite lengths", Recipe { signing: "-cades -stream", ..HONEST }, Trusted),
        ("signer named by key id", Recipe { signing: "-cades -keyid", ..HONEST }, Trusted),
        (
            "P-521 with SHA-512",
            Recipe { key: "ec -pkeyopt ec_paramgen_curve:P-521", signing: "-cades -md sha512", ..HONEST },
            Trusted,
        ),
        ("PSS", Recipe { key: RSA_KEY, signing: pss, ..HONEST }, Trusted),
        (
            "a key kept for PSS",
            Recipe { key: "rsa-pss -pkeyopt rsa_keygen_bits:2048", signing: pss, ..HONEST },
            Trusted,
        ),
        ("PSS with an odd salt", Recipe { key: RSA_KEY, signing: odd_pss, ..HONEST }, Trusted),
        ("RSA of 1,024 bits", Recipe { key: "rsa:1024", ..HONEST }, Unproven(TokenSignature)),
        ("no certificates", Recipe { signing: "-cades -nocerts", ..HONEST }, Unproven(TokenSignature)),
        ("no ESSCertID", Recipe { signing: "", ..HONEST }, Unproven(Cert)),
        ("no purpose", Recipe { signer: "keyUsage=digitalSignature", ..HONEST }, Unproven(Cert)),
        ("a web server", Recipe { signer: "extendedKeyUsage=critical,serverAuth", ..HONEST }, Unproven(Cert)),
        ("purpose not critical", Recipe { signer: "extendedKeyUsage=timeStamping", ..HONEST }, Unproven(Cert)),
        (
            "a second purpose",
            Recipe { signer: "extendedKeyUsage=critical,timeStamping,codeSigning", ..HONEST },
            Unproven(Cert),
        ),
        (
            "not for signing",
            Recipe { signer: "extendedKeyUsage=critical,timeStamping\nkeyUsage=keyAgreement", ..HONEST },
            Unproven(Cert),
        ),
        (
            "unknown critical extension",
            Recipe { signer: "extendedKeyUsage=critical,timeStamping\n1.2.3=critical,DER:0500", ..HONEST },
            Unproven(Cert),
        ),
        ("dated before the certificate", Recipe { days_from_now: -1, ..HONEST }, Unproven(Path)),
        ("dated after the certificate", Recipe { days_from_now: 3, issuing: "-days 2", ..HONEST }, Unproven(Path)),
        ("dated after the issuer", Recipe { days_from_now: 40, issuing: "-days 60", ..HONEST }, Unproven(Path)),
        ("issuer is no authority", Recipe { intermediate: "basicConstraints=CA:FALSE", ..HONEST }, Unproven(Path)),
        (
            "issuer may not issue",
            Recipe { intermediate: "basicConstraints=CA:TRUE\nkeyUsage=cRLSign", ..HONEST },
            Unproven(Path),
        ),
        (
            "issuer is for the web",
            Recipe { intermediate: "basicConstraints=CA:TRUE\nextendedKeyUsage=serverAuth", ..HONEST },
            Unproven(Path),
        ),
        ("token signed with SHA-1", Recipe { key: RSA_KEY, signing: "-cades -md sha1", ..HONEST }, Unproven(Strength)),
        ("certificate signed with SHA-1", Recipe { issuing: "-sha1", ..HONEST }, Unproven(Strength)),
    ] {
        let (pki, token) = make(recipe);
        assert_eq!(judge(&token, DATA, &pki.read("root.pem"), b""), expected, "{name}");
    }
}

#[test]
fn a_changed_signature_fails_in_every_family() {
    for (key, signing) in [(EC_KEY, "-cades"), (RSA_KEY, "-cades"), (RSA_KEY, "-cades -keyopt rsa_padding_mode:pss")] {
        let (pki, mut token) = make(Recipe { key, signing, ..HONEST });
        *token.last_mut().unwrap() ^= 1;
        assert_eq!(judge(&token, DATA, &pki.read("root.pem"), b""), Broken(TokenSignature), "{key} {signing}");
    }
}

#[test]
fn trust_comes_only_from_outside() {
    let (pki, token) = make(HONEST);
    assert_eq!(judge(&token, DATA, b"", &pki.read("root.pem")), Unproven(Path));
    assert_eq!(judge(&token, DATA, &Pki::default().read("root.pem"), b""), Unproven(Path), "a root of the same name");
    assert_eq!(judge(&token, b"other bytes", b"", b""), Broken(Imprint));
}

#[test]
fn an_issuer_cannot_exceed_its_path_length() {
    for (limit, expected) in [(1, Trusted), (0, Unproven(Path))] {
        let pki = Pki::default();
        pki.issue("upper", "root", EC_KEY, &format!("basicConstraints=critical,CA:TRUE,pathlen:{limit}"), "");
        pki.issue("intermediate", "upper", EC_KEY, CA, "");
        pki.issue("signer", "intermediate", EC_KEY, STAMPER, "");
        assert_eq!(judge(&sign(&pki, HONEST), DATA, &pki.read("root.pem"), &pki.read("upper.pem")), expected);
    }
}

#[test]
fn another_certificate_for_the_same_key_and_serial_is_noticed() {
    let (pki, token) = make(Recipe { issuing: "-set_serial 5", signing: "-cades -nocerts", ..HONEST });
    let twin = pki.openssl("x509 -req -in signer.csr -CA intermediate.pem -CAkey intermediate.key -set_serial 5 -days 99 -extfile extensions");
    assert_eq!(judge(&token, DATA, &pki.read("root.pem"), &twin), Broken(Cert));
    assert_eq!(judge(&token, DATA, &pki.read("root.pem"), &[twin, pki.read("signer.pem")].concat()), Trusted);
}

#[test]
fn a_pinned_key_in_a_forged_certificate_vouches_for_nothing() {
    let Some(real) = tailproof_services::corpus("rfc3161/roots/digicert-trusted-root-g4.pem") else { return };
    let (pki, token) = make(HONEST);
    pki.write("real.pem", std::fs::read(real).unwrap());
    pki.write("pinned.pem", pki.openssl("x509 -in real.pem -pubkey -noout"));
    let forged = pki.openssl("x509 -req -in root.csr -CA root.pem -CAkey root.key -force_pubkey pinned.pem");
    assert_eq!(
        judge(&token, DATA, b"", &[forged, pki.read("root.pem"), pki.read("real.pem")].concat()),
        Unproven(Path)
    );
}
