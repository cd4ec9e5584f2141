//! A TCP relay on loopback that can cut what goes up, or spoil what comes down.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI64};
use std::thread;

/// So much of any connection is left alone, so that small requests still work.
const SPARED: usize = 32 << 10;

pub struct Relay {
    pub port: u16,
    allowance: Arc<AtomicI64>,
    spoils: Arc<AtomicBool>,
}

/// `pass` may change the bytes, and says whether to go on.
fn pour(mut from: TcpStream, mut to: TcpStream, pass: impl Fn(&mut [u8]) -> bool + Send + 'static) {
    thread::spawn(move || {
        let (mut buffer, mut total) = ([0; 16 << 10], 0);
        while let Ok(read @ 1..) = from.read(&mut buffer) {
            total += read;
            if (total > SPARED && !pass(&mut buffer[..read])) || to.write_all(&buffer[..read]).is_err() {
                break;
            }
        }
        _ = [from, to].map(|socket| socket.shutdown(Shutdown::Both));
    });
}

impl Relay {
    pub fn to(port: u16) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let this = Self {
            port: listener.local_addr().unwrap().port(),
            allowance: AtomicI64::new(i64::MAX).into(),
            spoils: Arc::default(),
        };
        let (allowance, spoils) = (this.allowance.clone(), this.spoils.clone());
        thread::spawn(move || {
            for near in listener.incoming().flatten() {
                let Ok(far) = TcpStream::connect(("127.0.0.1", port)) else { continue };
                let (allowance, spoils) = (allowance.clone(), spoils.clone());
                pour(near.try_clone().unwrap(), far.try_clone().unwrap(), move |bytes| {
                    allowance.fetch_sub(bytes.len() as i64, SeqCst) > 0
                });
                pour(far, near, move |bytes| {
                    bytes[0] ^= u8::from(spoils.swap(false, SeqCst));
                    true
                });
            }
        });
        this
    }

    /// Every connection is cut once so many more bytes have gone up.
    pub fn allow(&self, bytes: i64) {
        self.allowance.store(bytes, SeqCst);
    }

    /// Flips one bit of the next large reply.
    pub fn spoil(&self) {
        self.spoils.store(true, SeqCst);
    }
}
