//! Reads and hashes a file on a thread of its own, while the caller parses what has come.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread::{self, JoinHandle};

use tailproof_proof::{Sha384, Sha384Stream};

const CHUNK: u64 = 256 << 10;

pub(crate) struct ReadAhead {
    chunk: Cursor<Vec<u8>>,
    chunks: Receiver<io::Result<Vec<u8>>>,
    reader: JoinHandle<(Sha384, u64)>,
}

impl ReadAhead {
    pub(crate) fn new(file: File) -> Self {
        let (send, chunks) = sync_channel(4);
        let reader = thread::spawn(move || {
            let (mut file, mut length) = (Sha384Stream::new(file), 0);
            loop {
                let mut chunk = Vec::with_capacity(CHUNK as usize);
                let read = file.by_ref().take(CHUNK).read_to_end(&mut chunk);
                let is_last = !matches!(read, Ok(1..));
                length += chunk.len() as u64;
                if send.send(read.map(|_| chunk)).is_err() || is_last {
                    return (file.digest(), length);
                }
            }
        });
        Self { chunk: Cursor::default(), chunks, reader }
    }

    /// Reads whatever is left, and gives the digest and length of the very bytes that were handed out.
    pub(crate) fn finish(mut self) -> io::Result<(Sha384, u64)> {
        io::copy(&mut self, &mut io::sink())?;
        self.reader.join().map_err(|_| io::Error::other("its reader stopped"))
    }
}

impl Read for ReadAhead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            self.chunk = Cursor::new(self.chunks.recv().unwrap_or(Ok(Vec::new()))?);
        }
        self.chunk.read(buffer)
    }
}
