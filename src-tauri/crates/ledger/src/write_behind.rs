//! Hashes, compresses and writes on a thread of its own, while the caller makes what comes next.

use std::io::{self, BufWriter, Write};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::{panic, thread};

const CHUNK: usize = 256 << 10;

struct Chunks(SyncSender<Vec<u8>>);

impl Write for Chunks {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes.to_vec()).map(|()| bytes.len()).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// When it returns, `out` has all that `make` wrote. An error of `out` comes first, as it is what stopped `make`.
pub(crate) fn write_behind<E: From<io::Error>>(
    out: &mut (impl Write + Send),
    make: impl FnOnce(&mut dyn Write) -> Result<(), E>,
) -> Result<(), E> {
    let (send, chunks) = sync_channel::<Vec<u8>>(4);
    thread::scope(|scope| {
        let writer = scope.spawn(|| chunks.into_iter().try_for_each(|chunk| out.write_all(&chunk)));
        let mut buffer = BufWriter::with_capacity(CHUNK, Chunks(send));
        let made = make(&mut buffer).and_then(|()| Ok(buffer.flush()?));
        drop(buffer);
        writer.join().unwrap_or_else(|panic| panic::resume_unwind(panic))?;
        made
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn everything_arrives_in_order_or_the_real_cause_is_given() {
        let make = |out: &mut dyn Write| (0..1_000_000u32).try_for_each(|number| out.write_all(&number.to_le_bytes()));
        let (mut direct, mut behind) = (Vec::new(), Vec::new());
        make(&mut direct).unwrap();
        write_behind(&mut behind, make).unwrap();
        assert!(direct == behind);

        for room in [0, CHUNK, direct.len() - 1] {
            let refused = write_behind(&mut vec![0; room].as_mut_slice(), make).unwrap_err();
            assert_eq!(refused.kind(), io::ErrorKind::WriteZero);
        }
        let stopped = write_behind(&mut behind, |_| Err(io::Error::from(io::ErrorKind::NotFound))).unwrap_err();
        assert_eq!(stopped.kind(), io::ErrorKind::NotFound);
    }
}
