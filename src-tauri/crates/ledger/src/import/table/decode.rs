//! A first pass over a file: its digest, its text encoding, and whether it is text at all.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use chardetng::EncodingDetector;
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use tailproof_proof::{Sha384, Sha384Stream};

use crate::watch::WatchedReader;
use crate::{Problem, Result, Watch};

const CHUNK: u64 = 256 << 10;

pub(super) struct Survey {
    pub(super) sha384: Sha384,
    pub(super) size: u64,
    pub(super) encoding: &'static Encoding,
    /// The first part of the text.
    pub(super) start: String,
    pub(super) warning: Option<String>,
}

pub(super) fn survey(path: &Path, name: &str, watch: &dyn Watch) -> Result<Survey> {
    let failed = |error| Problem::io("read", path, &error);
    let metadata = path.metadata().map_err(failed)?;
    if !metadata.is_file() {
        return Err(Problem::input(
            format!("{} is not a file.", path.display()),
            "Name one CSV or JSON Lines file on a disk.",
        ));
    }
    let mut file =
        Sha384Stream::new(WatchedReader::new(File::open(path).map_err(failed)?, watch, "Reading", metadata.len()));
    let first = chunk(&mut file).map_err(failed)?;
    let declared = Encoding::for_bom(&first).map(|(encoding, _)| encoding).or_else(|| utf16_without_mark(&first));
    if let Some(kind) = binary_kind(&first, declared) {
        return Err(Problem::input(format!("{name} is {kind}."), "Save it as CSV or JSON Lines, and import that."));
    }

    let mut check = Check::new(declared.unwrap_or(UTF_8));
    let mut bytes = first.clone();
    while check.feed(&bytes) {
        bytes = chunk(&mut file).map_err(failed)?;
    }
    let (mut encoding, mut warning) = (declared.unwrap_or(UTF_8), None);
    if let Some((line, sample)) = check.first_bad {
        // Legacy text decodes as UTF-8 only here and there, by chance. If much of it does, a code page would
        // garble the characters that are right.
        if declared.is_some() || check.good >= check.bad {
            let message = format!("{name}, line {line}: the file is {}, but these bytes are not.", encoding.name());
            let remedy = "It is damaged, or mixes two encodings. Save it again as UTF-8. Nothing was imported.";
            return Err(Problem::input(message, remedy));
        }
        encoding = code_page(&sample);
        let read_as = encoding.name();
        warning = Some(format!("{name} is not UTF-8, and was read as {read_as}. Check the letters on line {line}."));
    }
    let (sha384, size) = file.finish().map_err(failed)?;
    Ok(Survey { sha384, size, encoding, start: encoding.decode(&first).0.into_owned(), warning })
}

fn chunk(file: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(CHUNK).read_to_end(&mut bytes).map(|_| bytes)
}

/// A few accents are too little to tell code pages apart, and by far the commonest is the Western one. Other
/// scripts show as whole runs of high bytes.
fn code_page(sample: &[u8]) -> &'static Encoding {
    if !sample.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii())) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new();
    detector.feed(sample, false);
    detector.guess(None, false)
}

fn utf16_without_mark(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn binary_kind(start: &[u8], declared: Option<&'static Encoding>) -> Option<&'static str> {
    match start {
        [] => Some("empty"),
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            Some("a spreadsheet workbook or an archive, and not a text file")
        }
        [b'%', b'P', b'D', b'F', ..] => Some("a PDF, and not a table"),
        _ if declared.is_none() && start.iter().take(64).filter(|byte| matches!(byte, 0..=8 | 14..=31)).count() > 2 => {
            Some("not a text file")
        }
        _ => None,
    }
}

/// Counts the characters beyond ASCII that decode, and those that do not.
struct Check {
    decoder: encoding_rs::Decoder,
    lines: u64,
    good: usize,
    bad: usize,
    /// Its line, and the bytes around it.
    first_bad: Option<(u64, Vec<u8>)>,
}

impl Check {
    fn new(encoding: &'static Encoding) -> Self {
        Self { decoder: encoding.new_decoder(), lines: 1, good: 0, bad: 0, first_bad: None }
    }

    /// No bytes means the end. Says whether it wants more.
    fn feed(&mut self, bytes: &[u8]) -> bool {
        let (mut text, mut rest) = (String::with_capacity(bytes.len() * 3 + 16), bytes);
        loop {
            text.clear();
            let (result, read) = self.decoder.decode_to_string_without_replacement(rest, &mut text, bytes.is_empty());
            self.lines += text.matches('\n').count() as u64;
            self.good += text.bytes().filter(|byte| *byte >= 0xc0).count();
            rest = &rest[read..];
            if matches!(result, DecoderResult::Malformed(..)) {
                self.bad += 1;
                self.first_bad.get_or_insert_with(|| (self.lines, bytes.to_vec()));
            }
            if rest.is_empty() {
                return !bytes.is_empty();
            }
        }
    }
}
