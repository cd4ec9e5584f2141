//! The two digests of the format, as types that cannot be mixed up.

use std::io::{self, Read, Write};

use sha2::Digest;

use crate::text::hex_bytes;

hex_bytes! {
    /// A SHA-384 digest.
    Sha384, 48
}

hex_bytes! {
    /// A SHA3-256 digest.
    Sha3, 32
}

impl Sha384 {
    pub fn of(bytes: &[u8]) -> Self {
        Self::of_parts(&[bytes])
    }

    pub(crate) fn of_parts(parts: &[&[u8]]) -> Self {
        Self(parts.iter().fold(sha2::Sha384::new(), Digest::chain_update).finalize().into())
    }
}

impl Sha3 {
    pub(crate) fn of_parts(parts: &[&[u8]]) -> Self {
        Self(parts.iter().fold(sha3::Sha3_256::new(), Digest::chain_update).finalize().into())
    }
}

pub(crate) fn sha256(bytes: &[u8]) -> [u8; 32] {
    sha2::Sha256::digest(bytes).into()
}

/// Hashes what is read or written through it, so that the bytes that are hashed are the bytes that were used.
pub struct Sha384Stream<T> {
    inner: T,
    hasher: sha2::Sha384,
    length: u64,
}

impl<T> Sha384Stream<T> {
    pub fn new(inner: T) -> Self {
        Self { inner, hasher: sha2::Sha384::new(), length: 0 }
    }

    /// The digest of what has passed so far.
    pub fn digest(&self) -> Sha384 {
        Sha384(self.hasher.clone().finalize().into())
    }

    pub fn into_inner(self) -> T {
        self.inner
    }

    fn pass(&mut self, bytes: &[u8]) -> usize {
        self.hasher.update(bytes);
        self.length += bytes.len() as u64;
        bytes.len()
    }
}

impl<R: Read> Sha384Stream<R> {
    /// Reads whatever is left, and gives the digest and length of the whole.
    pub fn finish(mut self) -> io::Result<(Sha384, u64)> {
        io::copy(&mut self, &mut io::sink())?;
        Ok((self.digest(), self.length))
    }
}

impl<R: Read> Read for Sha384Stream<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner.read(buffer).map(|read| self.pass(&buffer[..read]))
    }
}

impl<W: Write> Write for Sha384Stream<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.inner.write(bytes).map(|written| self.pass(&bytes[..written]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
