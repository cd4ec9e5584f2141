//! A small HTTP server that can misbehave. It works on the socket itself, so that it can cut a reply short.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

#[derive(Clone)]
pub enum Behaviour {
    Honest,
    /// Does the work, and never answers.
    Silent,
    Status(u16),
    /// HTTP 429, asking for this many seconds of rest.
    Throttles(u32),
    /// HTTP 200 with this body, and no work done.
    Says(&'static str),
    LoginPage,
    CutShort,
    Oversized,
    RedirectTo(String),
    /// Answers only once this says so, which it is asked every few milliseconds.
    After(Arc<dyn Fn() -> bool + Send + Sync>),
    /// For one request, and then honest.
    Once(Box<Behaviour>),
    /// For requests with this in their path or body, and honest for the rest.
    On(&'static str, Box<Behaviour>),
    /// A well-formed answer about some other digest.
    OtherDigest,
    /// An authority that stamps the digest with another nonce.
    OtherNonce,
    /// An authority that refuses any other imprint with `badAlg`.
    Sha256Only,
    SignsWithSha1,
    /// An authority whose certificate expires seconds after it signs.
    ShortLived,
}

#[derive(Clone)]
pub struct Request {
    pub path: String,
    pub content_type: String,
    pub body: Vec<u8>,
}

impl Request {
    pub fn mentions(&self, text: &str) -> bool {
        self.path.contains(text) || String::from_utf8_lossy(&self.body).contains(text)
    }
}

type Handler = dyn Fn(&Request, &Behaviour) -> (u16, Vec<u8>) + Send + Sync;

struct Shared {
    handler: Box<Handler>,
    behaviour: Mutex<Behaviour>,
    handled: Mutex<Vec<Request>>,
}

/// Stops when dropped.
pub struct Server {
    pub url: String,
    shared: Option<Arc<Shared>>,
}

impl Server {
    pub fn start(handler: impl Fn(&Request, &Behaviour) -> (u16, Vec<u8>) + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/", listener.local_addr().unwrap());
        let shared = Arc::new(Shared {
            handler: Box::new(handler),
            behaviour: Mutex::new(Behaviour::Honest),
            handled: Mutex::default(),
        });
        let weak = Arc::downgrade(&shared);
        thread::spawn(move || {
            for (socket, shared) in listener.incoming().flatten().map_while(|socket| Some((socket, weak.upgrade()?))) {
                // An error here is a client that gave up, which some tests intend.
                thread::spawn(move || _ = shared.serve(socket));
            }
        });
        Self { url, shared: Some(shared) }
    }

    pub fn behave(&self, behaviour: Behaviour) {
        *self.shared.as_ref().unwrap().behaviour.lock().unwrap() = behaviour;
    }

    /// Every request whose work is done, answered or not.
    pub fn requests(&self) -> Vec<Request> {
        self.shared.as_ref().unwrap().handled.lock().unwrap().clone()
    }

    pub(crate) fn address(url: &str) -> &str {
        url.trim_start_matches("http://").trim_end_matches('/')
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.shared = None;
        _ = TcpStream::connect(Self::address(&self.url));
    }
}

/// Gives the lines before the body, and the body.
pub(crate) fn read_message(socket: &TcpStream) -> io::Result<(Vec<String>, Vec<u8>)> {
    let mut reader = BufReader::new(socket);
    let head: Vec<_> = reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let mut body = vec![0; header(&head, "content-length").parse().unwrap_or(0)];
    reader.read_exact(&mut body).map(|()| (head, body))
}

fn header(head: &[String], name: &str) -> String {
    head.iter()
        .find_map(|line| Some(line.to_lowercase().strip_prefix(name)?.strip_prefix(": ")?.to_owned()))
        .unwrap_or_default()
}

impl Shared {
    fn behaviour_for(&self, request: &Request) -> Behaviour {
        let mut standing = self.behaviour.lock().unwrap();
        match standing.clone() {
            Behaviour::On(text, behaviour) if request.mentions(text) => *behaviour,
            Behaviour::On(..) => Behaviour::Honest,
            Behaviour::Once(behaviour) => (*standing = Behaviour::Honest, *behaviour).1,
            other => other,
        }
    }

    fn serve(&self, mut socket: TcpStream) -> io::Result<()> {
        let (head, body) = read_message(&socket)?;
        let path = head.first().and_then(|line| line.split(' ').nth(1)).ok_or(io::ErrorKind::InvalidData)?.to_owned();
        let request = Request { path, content_type: header(&head, "content-type"), body };
        let behaviour = self.behaviour_for(&request);
        if let Behaviour::After(ready) = &behaviour {
            (0..6000).take_while(|_| !ready()).for_each(|_| thread::sleep(Duration::from_millis(5)));
        }
        let (extra, (status, body)) = match &behaviour {
            Behaviour::Status(code) => (String::new(), (*code, Vec::new())),
            Behaviour::Throttles(seconds) => (format!("Retry-After: {seconds}\r\n"), (429, Vec::new())),
            Behaviour::RedirectTo(url) => (format!("Location: {url}\r\n"), (307, Vec::new())),
            Behaviour::LoginPage => {
                ("Content-Type: text/html\r\n".to_owned(), (200, b"<html>Please log in</html>".to_vec()))
            }
            Behaviour::Says(body) => (String::new(), (200, body.as_bytes().to_vec())),
            Behaviour::Oversized => (String::new(), (200, vec![b'0'; 5 << 20])),
            _ => (String::new(), (self.handler)(&request, &behaviour)),
        };
        self.handled.lock().unwrap().push(request);
        if matches!(behaviour, Behaviour::Silent) {
            return io::copy(&mut socket, &mut io::sink()).map(drop);
        }
        // Real calendars send their errors with no length.
        let length = if status == 404 { String::new() } else { format!("Content-Length: {}\r\n", body.len()) };
        write!(socket, "HTTP/1.1 {status} Test\r\nConnection: close\r\n{length}{extra}\r\n")?;
        socket.write_all(&body[..if matches!(behaviour, Behaviour::CutShort) { body.len() / 2 } else { body.len() }])
    }
}
