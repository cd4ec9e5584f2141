//! anvil, behind a front that can misbehave.

use std::io::{self, BufRead, BufReader, Write};
use std::net::TcpStream;
use std::ops::Deref;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::server::read_message;
use crate::{Behaviour, Server};

/// Stops when dropped.
pub struct Anvil {
    front: Server,
    address: String,
    process: Child,
}

impl Deref for Anvil {
    type Target = Server;

    fn deref(&self) -> &Server {
        &self.front
    }
}

fn post(address: &str, body: &[u8]) -> io::Result<Value> {
    let mut socket = TcpStream::connect(address)?;
    write!(
        socket,
        "POST / HTTP/1.1\r\nHost: {address}\r\nContent-Type: application/json\r\nContent-Length: {}\r\n\r\n",
        body.len()
    )?;
    socket.write_all(body)?;
    Ok(serde_json::from_slice(&read_message(&socket)?.1)?)
}

impl Anvil {
    /// A block is final once two more follow it, unless `options` set longer epochs.
    pub fn start(chain_id: u64, options: &[&str]) -> Self {
        let system = if cfg!(target_os = "macos") { "darwin" } else { "linux" };
        let processor = if cfg!(target_arch = "aarch64") { "arm64" } else { "amd64" };
        let program = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join(format!("../node_modules/@foundry-rs/anvil-{system}-{processor}/bin/anvil"));
        let mut command = Command::new(program);
        command.args(["--host", "127.0.0.1", "--port", "0", "--chain-id", &chain_id.to_string()]);
        command.args(if options.is_empty() { &["--slots-in-an-epoch", "1"] } else { options });
        let mut process = command.stdout(Stdio::piped()).spawn().expect("anvil is installed by `make test`");

        let mut lines = BufReader::new(process.stdout.take().unwrap()).lines().map_while(Result::ok);
        let address = lines.find_map(|line| line.strip_prefix("Listening on ").map(str::to_owned)).unwrap();
        std::thread::spawn(move || lines.count());
        let behind = address.clone();
        let front = Server::start(move |request, behaviour| {
            let Ok(mut reply) = post(&behind, &request.body) else { return (502, Vec::new()) };
            if let (Behaviour::OtherDigest, Some(digest)) = (behaviour, reply.pointer_mut("/result/logs/0/topics/1")) {
                *digest = format!("0x{}", "ee".repeat(32)).into();
            }
            (200, reply.to_string().into())
        });
        Self { front, address, process }
    }

    /// Goes past the front.
    #[track_caller]
    pub fn call(&self, method: &str, params: Value) -> Value {
        let mut reply = post(
            &self.address,
            json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string().as_bytes(),
        )
        .unwrap();
        assert!(reply["error"].is_null(), "{method}: {reply}");
        reply["result"].take()
    }

    pub fn set_balance(&self, address: &str, coins: u32) {
        self.call("anvil_setBalance", json!([address, format!("{:#x}", u128::from(coins) * 10u128.pow(18))]));
    }

    pub fn mine(&self, blocks: u32) {
        (0..blocks).for_each(|_| _ = self.call("evm_mine", json!([])));
    }
}

impl Drop for Anvil {
    fn drop(&mut self) {
        _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
