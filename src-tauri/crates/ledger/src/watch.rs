//! Progress and cancellation for long work.

use std::io::{self, Read};

use serde::Serialize;
use ts_rs::TS;

use crate::{Problem, ProblemCode, Result};

#[derive(Debug, Clone, Copy, Serialize, TS)]
#[non_exhaustive]
pub struct Progress {
    pub stage: &'static str,
    pub done: u64,
    /// 0 if it is not known.
    pub total: u64,
}

/// Someone who is waiting for long work. `()` is nobody.
pub trait Watch: Sync {
    /// Returns whether to go on. Work that is stopped leaves nothing behind.
    fn advance(&self, progress: Progress) -> bool;
}

impl Watch for () {
    fn advance(&self, _: Progress) -> bool {
        true
    }
}

/// Reports progress, and fails if the work is to stop.
pub fn step(watch: &dyn Watch, stage: &'static str, done: u64, total: u64) -> Result<()> {
    let cancelled = || Problem::new(ProblemCode::Cancelled, "Cancelled.", "Nothing was changed.");
    watch.advance(Progress { stage, done, total }).then_some(()).ok_or_else(cancelled)
}

/// Reports the bytes that pass through it. [`Problem::io`] recovers the cancellation from its error.
pub(crate) struct WatchedReader<'a, R> {
    inner: R,
    watch: &'a dyn Watch,
    progress: Progress,
}

impl<'a, R> WatchedReader<'a, R> {
    pub(crate) fn new(inner: R, watch: &'a dyn Watch, stage: &'static str, total: u64) -> Self {
        Self { inner, watch, progress: Progress { stage, done: 0, total } }
    }

    pub(crate) fn into_inner(self) -> R {
        self.inner
    }
}

impl<R: Read> Read for WatchedReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Progress { stage, done, total } = self.progress;
        step(self.watch, stage, done, total).map_err(io::Error::other)?;
        let read = self.inner.read(buffer)?;
        self.progress.done += read as u64;
        Ok(read)
    }
}
