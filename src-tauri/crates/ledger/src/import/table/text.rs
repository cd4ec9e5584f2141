//! A text file, streamed. Each pass makes sure that it is still the file that was first read.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;
use tailproof_proof::Sha384;

use super::{Fault, MOST_ROW_BYTES, MOST_WHOLE_BYTES, check_size, too_long};
use crate::Watch;
use crate::read_ahead::ReadAhead;
use crate::watch::WatchedReader;

pub(super) struct Text {
    pub(super) path: PathBuf,
    pub(super) sha384: Sha384,
    pub(super) size: u64,
    pub(super) encoding: &'static Encoding,
}

impl Text {
    pub(super) fn read(
        &self,
        stage: &'static str,
        watch: &dyn Watch,
        read: impl FnOnce(&mut Lines<'_>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let mut bytes = WatchedReader::new(ReadAhead::new(File::open(&self.path)?), watch, stage, self.size);
        let mut decoder = DecodeReaderBytesBuilder::new();
        let text = decoder.encoding(Some(self.encoding)).bom_override(true).strip_bom(true).build(&mut bytes);
        read(&mut Lines::new(&mut BufReader::with_capacity(64 << 10, text)))?;
        let changed = Fault::Whole { cause: "changed while it was being read".into(), remedy: "Try again." };
        (bytes.into_inner().finish()?.0 == self.sha384).then_some(()).ok_or(changed)
    }

    pub(super) fn whole(&self, watch: &dyn Watch) -> Result<String, Fault> {
        check_size(self.size, MOST_WHOLE_BYTES)?;
        let mut text = String::new();
        self.read("Reading", watch, |lines| Ok(lines.reader.read_to_string(&mut text).map(drop)?))?;
        Ok(text)
    }
}

/// Lines that end in LF, CRLF or CR, counted as an editor counts them.
pub(super) struct Lines<'a> {
    reader: &'a mut dyn BufRead,
    pub(super) number: u64,
}

impl<'a> Lines<'a> {
    pub(super) fn new(reader: &'a mut dyn BufRead) -> Self {
        Self { reader, number: 0 }
    }

    /// The next line, with its ending.
    pub(super) fn next(&mut self) -> Result<Option<String>, Fault> {
        let mut line = Vec::new();
        self.number += 1;
        while line.len() <= MOST_ROW_BYTES {
            let buffer = self.reader.fill_buf()?;
            let end = memchr::memchr2(b'\r', b'\n', buffer);
            let length = end.map_or(buffer.len(), |end| end + 1);
            line.extend(&buffer[..length]);
            self.reader.consume(length);
            if line.last() == Some(&b'\r') && self.reader.fill_buf()?.first() == Some(&b'\n') {
                line.push(b'\n');
                self.reader.consume(1);
            }
            if memchr::memchr(0, &line).is_some() {
                return Err(Fault::At {
                    line: self.number,
                    cause: "it holds a NUL byte, which no text does".into(),
                    remedy: "The file is damaged. Export it again.",
                });
            }
            if end.is_some() || length == 0 {
                let text =
                    String::from_utf8(line).unwrap_or_else(|bad| String::from_utf8_lossy(bad.as_bytes()).into_owned());
                return Ok(Some(text).filter(|text| !text.is_empty()));
            }
        }
        Err(too_long(self.number))
    }
}
