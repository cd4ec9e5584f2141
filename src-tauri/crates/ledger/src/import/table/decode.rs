//! A first pass over a file: its digest, its text encoding, and whether it is text at all.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use chardetng::EncodingDetector;
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::text::Text;
use super::{Fault, file_name};
use crate::read_ahead::ReadAhead;
use crate::watch::WatchedReader;
use crate::{Problem, Watch};

const CHUNK: u64 = 256 << 10;

pub(super) struct Decoded {
    pub(super) text: Text,
    /// The first part of the text.
    pub(super) start: String,
    pub(super) code_page: Option<&'static str>,
    pub(super) warning: Option<String>,
}

/// `given` names the code page to use if the file turns out not to be Unicode.
pub(super) fn survey(path: &Path, given: Option<&str>, watch: &dyn Watch) -> Result<Decoded, Fault> {
    let given = given.map(code_page_named).transpose()?;
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    let mut file = WatchedReader::new(ReadAhead::new(file), watch, "Reading", size);
    let first = chunk(&mut file)?;
    let declared = Encoding::for_bom(&first).map(|(encoding, _)| encoding).or_else(|| utf16_without_mark(&first));
    if let Some((kind, remedy)) = not_a_table(&first, declared) {
        return Err(Fault::Whole { cause: format!("is {kind}"), remedy });
    }

    let mut check = Check::new(declared.unwrap_or(UTF_8));
    let mut bytes = first.clone();
    while check.feed(&bytes) {
        bytes = chunk(&mut file)?;
    }
    let (mut encoding, mut assumed, mut warning) = (declared.unwrap_or(UTF_8), None, None);
    if let Some((line, sample)) = check.first_bad {
        // Legacy text decodes as UTF-8 only here and there, by chance. If much of it does, a code page would
        // garble the characters that are right.
        if declared.is_some() || (check.good >= check.bad && given.is_none()) {
            let message =
                format!("{}, line {line}: the file is {}, but these bytes are not.", file_name(path), encoding.name());
            let remedy = "It is damaged, or mixes two encodings. Save it again as UTF-8, or name its code page. Nothing was imported.";
            return Err(Problem::input(message, remedy).into());
        }
        encoding = given.unwrap_or_else(|| code_page(&sample));
        assumed = Some(encoding.name());
        warning = given.is_none().then(|| {
            let (name, read_as) = (file_name(path), encoding.name());
            format!("{name} is not UTF-8, and was read as {read_as}. Check the letters on line {line}, and name the encoding if they are wrong.")
        });
    }
    let (sha384, size) = file.into_inner().finish()?;
    let (text, start) =
        (Text { path: path.to_owned(), sha384, size, encoding }, encoding.decode(&first).0.into_owned());
    Ok(Decoded { text, start, code_page: assumed, warning })
}

fn code_page_named(label: &str) -> Result<&'static Encoding, Problem> {
    let remedy = "Name a code page such as windows-1252, windows-1250 or shift_jis. Unicode is recognised by itself.";
    let known = Encoding::for_label_no_replacement(label.as_bytes());
    (known.filter(|encoding| ![UTF_8, UTF_16LE, UTF_16BE].contains(encoding)))
        .ok_or_else(|| Problem::input(format!("{label:?} is not a code page."), remedy))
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

/// What the file is, and what to do about it.
fn not_a_table(start: &[u8], declared: Option<&'static Encoding>) -> Option<(&'static str, &'static str)> {
    const SAVE: &str = "Save it as CSV or XLSX, and import that.";
    match start {
        [] => Some(("empty", "Export it again.")),
        [b'%', b'P', b'D', b'F', ..] => Some(("a PDF, and not a table", "Name it .pdf to seal it as a document.")),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Some(("in UTF-32", "Save it again as UTF-8.")),
        _ if declared.is_none() && start.iter().take(64).filter(|byte| matches!(byte, 0..=8 | 14..=31)).count() > 2 => {
            Some(("not a text file", SAVE))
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
            self.lines += memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64;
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
