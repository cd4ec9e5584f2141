//! `openssl ts -reply` as a timestamp authority.

use std::ops::Deref;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use crate::{Behaviour, CA, EC_KEY, Pki, RSA_KEY, STAMPER, Server};

pub struct Authority {
    /// The PEM file to trust it by.
    pub root: PathBuf,
    server: Server,
    pki: Arc<Mutex<Pki>>,
}

impl Deref for Authority {
    type Target = Server;

    fn deref(&self) -> &Server {
        &self.server
    }
}

impl Authority {
    pub fn start(behaviour: Behaviour) -> Self {
        let pki = Pki::default();
        pki.issue("intermediate", "root", EC_KEY, CA, "");
        pki.issue(
            "signer",
            "intermediate",
            if matches!(behaviour, Behaviour::SignsWithSha1) { RSA_KEY } else { EC_KEY },
            STAMPER,
            "",
        );
        pki.write("serial", "01");

        let (root, pki) = (pki.path("root.pem"), Arc::new(Mutex::new(pki)));
        let signer = pki.clone();
        let server = Server::start(move |request, behaviour| {
            // A query ends with the digest, an 18-byte nonce and a 3-byte flag.
            let (mut query, end) = (request.body.clone(), request.body.len());
            match behaviour {
                _ if request.content_type != "application/timestamp-query" => return (415, Vec::new()),
                Behaviour::OtherDigest => query[end - 22] ^= 1,
                Behaviour::OtherNonce => query[end - 4] ^= 1,
                _ => {}
            }
            (200, reply(&signer.lock().unwrap(), &query, behaviour))
        });
        server.behave(behaviour);
        Self { root, server, pki }
    }

    /// An honest reply for some bytes, without HTTP.
    pub fn stamp(&self, data: &[u8]) -> Vec<u8> {
        let pki = self.pki.lock().unwrap();
        pki.write("data", data);
        reply(&pki, &pki.openssl("ts -query -data data -sha384 -cert"), &Behaviour::Honest)
    }
}

fn reply(pki: &Pki, query: &[u8], behaviour: &Behaviour) -> Vec<u8> {
    let digests = if matches!(behaviour, Behaviour::Sha256Only) { "sha256" } else { "sha256,sha384" };
    let signed_with = if matches!(behaviour, Behaviour::SignsWithSha1) { "sha1" } else { "sha256" };
    let certificate = if matches!(behaviour, Behaviour::ShortLived) { short_lived(pki) } else { "signer.pem" };
    pki.write("query", query);
    let settings = [
        "[tsa]\ndefault_tsa=test\n[test]\nserial=serial\nsigner_key=signer.key\ncerts=intermediate.pem",
        "default_policy=1.2.3.4\nclock_precision_digits=3\ness_cert_id_alg=sha256",
        &format!("signer_cert={certificate}\nsigner_digest={signed_with}\ndigests={digests}\n"),
    ];
    pki.write("tsa.cnf", settings.join("\n"));
    pki.openssl("ts -reply -config tsa.cnf -queryfile query")
}

/// Only `openssl ca` can end a certificate at a given second.
fn short_lived(pki: &Pki) -> &'static str {
    let end = (jiff::Timestamp::now() + jiff::SignedDuration::from_secs(5)).strftime("%Y%m%d%H%M%SZ");
    pki.write("index", "");
    pki.write("ca.cnf", "[ca]\ndefault_ca=c\n[c]\ndatabase=index\nnew_certs_dir=.\nrand_serial=yes\ndefault_md=sha256\npolicy=p\n[p]\nCN=supplied");
    let issuer = "-cert intermediate.pem -keyfile intermediate.key";
    pki.openssl(&format!(
        "ca -batch -config ca.cnf {issuer} -in signer.csr -extfile extensions -enddate {end} -out short.pem"
    ));
    "short.pem"
}
