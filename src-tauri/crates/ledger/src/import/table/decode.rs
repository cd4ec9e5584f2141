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

    let mut text = Check::new(declared.unwrap_or(UTF_8));
    let mut bytes = first.clone();
    while text.feed(&bytes) {
        bytes = chunk(&mut file).map_err(failed)?;
    }
    let (mut encoding, mut warning) = (declared.unwrap_or(UTF_8), None);
    if let Some(line) = text.bad_line {
        // Decoding the rest in a code page would garble the characters that are right.
        if declared.is_some() || text.has_wide_characters {
            let message = format!("{name}, line {line}: the file is {}, but these bytes are not.", encoding.name());
            return Err(Problem::input(
                message,
                "It is damaged, or mixes two encodings. Save it again as UTF-8. Nothing was imported.",
            ));
        }
        encoding = code_page(&bytes);
        warning = Some(format!(
            "{name} is not UTF-8, and was read as {}. Check the accented letters, first on line {line}.",
            encoding.name()
        ));
    }
    let (sha384, size) = file.finish().map_err(failed)?;
    Ok(Survey { sha384, size, encoding, start: encoding.decode(&first).0.into_owned(), warning })
}

fn chunk(file: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(CHUNK).read_to_end(&mut bytes).map(|_| bytes)
}

/// A few accents are too little to tell code pages apart, and by far the commonest is the Western one.
fn code_page(sample: &[u8]) -> &'static Encoding {
    if sample.iter().filter(|byte| !byte.is_ascii()).count() * 10 < sample.len() {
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

/// Finds the first line that does not decode.
struct Check {
    decoder: encoding_rs::Decoder,
    lines: u64,
    has_wide_characters: bool,
    bad_line: Option<u64>,
}

impl Check {
    fn new(encoding: &'static Encoding) -> Self {
        Self { decoder: encoding.new_decoder(), lines: 1, has_wide_characters: false, bad_line: None }
    }

    /// No bytes means the end. Says whether it wants more.
    fn feed(&mut self, bytes: &[u8]) -> bool {
        let mut text = String::with_capacity(bytes.len() * 3 + 16);
        let (result, _) = self.decoder.decode_to_string_without_replacement(bytes, &mut text, bytes.is_empty());
        self.lines += text.matches('\n').count() as u64;
        self.has_wide_characters |= !text.is_ascii();
        if matches!(result, DecoderResult::Malformed(..)) {
            self.bad_line = Some(self.lines);
        }
        self.bad_line.is_none() && !bytes.is_empty()
    }
}
