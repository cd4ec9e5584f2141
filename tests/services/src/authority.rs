//! `openssl ts -reply` behind a small HTTP server.

use std::io::Write;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::thread;

use tiny_http::{Header, Request, Response, Server};

use crate::{CA, EC_KEY, Pki, RSA_KEY, STAMPER};

#[derive(Clone)]
pub enum Behaviour {
    Honest,
    /// Refuses any other imprint with `badAlg`.
    Sha256Only,
    SignsWithSha1,
    /// Never answers.
    Silent,
    Status(u16),
    LoginPage,
    CutShort,
    Oversized,
    /// Echoes the nonce, and stamps another digest.
    OtherDigest,
    /// Stamps the digest, with another nonce.
    OtherNonce,
    RedirectTo(String),
    /// Answers only once this says so, which it is asked every few milliseconds.
    After(Arc<dyn Fn() -> bool + Send + Sync>),
}

struct Shared {
    pki: Mutex<Pki>,
    behaviour: Mutex<Behaviour>,
    queries: Mutex<Vec<Vec<u8>>>,
}

/// Stops when dropped.
pub struct Authority {
    pub url: String,
    /// The PEM file to trust it by.
    pub root: PathBuf,
    server: Arc<Server>,
    shared: Arc<Shared>,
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

        let server = Arc::new(Server::http("127.0.0.1:0").unwrap());
        let (url, root) = (format!("http://{}/", server.server_addr()), pki.path("root.pem"));
        let shared =
            Arc::new(Shared { pki: Mutex::new(pki), behaviour: Mutex::new(behaviour), queries: Mutex::default() });
        let (listener, state) = (server.clone(), shared.clone());
        thread::spawn(move || {
            let mut unanswered = Vec::new();
            listener.incoming_requests().for_each(|request| unanswered.extend(state.serve(request)));
        });
        Self { url, root, server, shared }
    }

    pub fn behave(&self, behaviour: Behaviour) {
        *self.shared.behaviour.lock().unwrap() = behaviour;
    }

    /// The body of every request so far.
    pub fn queries(&self) -> Vec<Vec<u8>> {
        self.shared.queries.lock().unwrap().clone()
    }

    /// An honest reply for some bytes, without HTTP.
    pub fn stamp(&self, data: &[u8]) -> Vec<u8> {
        let pki = self.shared.pki.lock().unwrap();
        pki.write("data", data);
        reply(&pki, &pki.openssl("ts -query -data data -sha384 -cert"), &Behaviour::Honest)
    }
}

impl Drop for Authority {
    fn drop(&mut self) {
        self.server.unblock();
    }
}

fn reply(pki: &Pki, query: &[u8], behaviour: &Behaviour) -> Vec<u8> {
    let digests = if matches!(behaviour, Behaviour::Sha256Only) { "sha256" } else { "sha256,sha384" };
    let signed_with = if matches!(behaviour, Behaviour::SignsWithSha1) { "sha1" } else { "sha256" };
    pki.write("query", query);
    pki.write(
        "tsa.cnf",
        format!(
            "[tsa]\ndefault_tsa=test\n[test]\nserial=serial\nsigner_cert=signer.pem\nsigner_key=signer.key\ncerts=intermediate.pem\n\
             signer_digest={signed_with}\ndigests={digests}\ndefault_policy=1.2.3.4\nclock_precision_digits=3\ness_cert_id_alg=sha256\n"
        ),
    );
    pki.openssl("ts -reply -config tsa.cnf -queryfile query")
}

impl Shared {
    /// Gives the request back if it is to be left waiting.
    fn serve(&self, mut request: Request) -> Option<Request> {
        let mut query = Vec::new();
        request.as_reader().read_to_end(&mut query).ok()?;
        self.queries.lock().unwrap().push(query.clone());
        let is_query = request.headers().iter().any(|header| header.value == "application/timestamp-query");
        let behaviour = if is_query { self.behaviour.lock().unwrap().clone() } else { Behaviour::Status(415) };

        // A query ends with the digest, an 18-byte nonce and a 3-byte flag.
        let end = query.len();
        match &behaviour {
            Behaviour::OtherDigest => query[end - 22] ^= 1,
            Behaviour::OtherNonce => query[end - 4] ^= 1,
            Behaviour::After(ready) => {
                (0..6000).take_while(|_| !ready()).for_each(|_| thread::sleep(std::time::Duration::from_millis(5)))
            }
            _ => {}
        }
        let answer = || reply(&self.pki.lock().unwrap(), &query, &behaviour);
        let with = |body: Vec<u8>, name: &str, value: &str| {
            Response::from_data(body).with_header(Header::from_bytes(name, value).unwrap())
        };
        let response = match &behaviour {
            Behaviour::Silent => return Some(request),
            Behaviour::CutShort => {
                let (body, mut socket) = (answer(), request.into_writer());
                _ = write!(socket, "HTTP/1.1 200 OK\r\nContent-Length: 300\r\n\r\n")
                    .and_then(|()| socket.write_all(&body[..300]));
                _ = socket.flush();
                return None;
            }
            Behaviour::Status(code) => Response::from_data(Vec::new()).with_status_code(*code),
            Behaviour::LoginPage => with(b"<html>Please log in</html>".to_vec(), "Content-Type", "text/html"),
            Behaviour::Oversized => Response::from_data(vec![0x30; 1 << 20]),
            Behaviour::RedirectTo(url) => with(Vec::new(), "Location", url).with_status_code(307),
            _ => with(answer(), "Content-Type", "application/timestamp-reply"),
        };
        // The client may have given up, which some tests intend.
        _ = request.respond(response);
        None
    }
}
