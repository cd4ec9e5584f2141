//! The typefaces, which are embedded in each PDF, and how text is measured and broken into lines.

use std::collections::HashMap;

use krilla::text::{Font, GlyphId, KrillaGlyph};
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};
use unicode_normalization::UnicodeNormalization;

/// Stands for a character that cannot be set.
pub(super) const UNSET: char = '□';

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Face {
    Plain,
    Bold,
    Fixed,
}

impl Face {
    fn bytes(self) -> &'static [u8] {
        match self {
            Self::Plain => dejavu::sans_condensed::regular(),
            Self::Bold => dejavu::sans_condensed::bold(),
            Self::Fixed => dejavu::sans_mono::regular(),
        }
    }

    pub(super) fn font(self) -> Font {
        Font::new(self.bytes().into(), 0).expect("the embedded fonts are sound")
    }
}

#[derive(Default)]
pub(super) struct Fonts {
    /// Each character's glyph and its width in ems, if the face has one.
    glyphs: HashMap<(Face, char), Option<(u32, f32)>>,
    /// Some character could not be set.
    pub(super) has_gaps: bool,
}

impl Fonts {
    fn glyph(&mut self, face: Face, c: char) -> Option<(u32, f32)> {
        *self.glyphs.entry((face, c)).or_insert_with(|| {
            // Scripts that run from right to left would come out backwards and unjoined, which is worse than a box.
            let font = FontRef::new(face.bytes())
                .ok()
                .filter(|_| !matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fefc}'))?;
            let glyph = font.charmap().map(c)?;
            let advance = font.glyph_metrics(Size::new(1000.0), LocationRef::default()).advance_width(glyph)?;
            Some((glyph.to_u32(), advance / 1000.0))
        })
    }

    /// In ems.
    pub(super) fn width(&mut self, face: Face, text: &str) -> f32 {
        text.chars().filter_map(|c| self.glyph(face, c)).map(|(_, width)| width).sum()
    }

    pub(super) fn glyphs(&mut self, face: Face, text: &str) -> Vec<KrillaGlyph> {
        let glyph = |(at, c): (usize, char)| {
            let (glyph, width) = self.glyph(face, c)?;
            Some(KrillaGlyph::new(GlyphId::new(glyph), width, 0.0, 0.0, 0.0, at..at + c.len_utf8(), None))
        };
        text.char_indices().filter_map(glyph).collect()
    }

    /// Breaks at spaces, and inside a word only if it is wider than `most` ems by itself.
    pub(super) fn wrap(&mut self, face: Face, text: &str, most: f32) -> Vec<String> {
        let (mut lines, space) = (Vec::new(), self.width(face, " "));
        for paragraph in text.split('\n') {
            let (mut line, mut used) = (String::new(), 0.0);
            for word in paragraph.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()) {
                let word = self.settable(face, word);
                if !line.is_empty() && used + space + self.width(face, &word) > most {
                    lines.push(std::mem::take(&mut line));
                    used = 0.0;
                }
                for c in (!line.is_empty()).then_some(' ').into_iter().chain(word.chars()) {
                    let width = self.glyph(face, c).map_or(0.0, |(_, width)| width);
                    if used + width > most && width > 0.0 && !line.is_empty() {
                        lines.push(std::mem::take(&mut line));
                        used = 0.0;
                    }
                    line.push(c);
                    used += width;
                }
            }
            lines.extend((!line.is_empty()).then_some(line));
        }
        lines
    }

    fn settable(&mut self, face: Face, word: &str) -> String {
        if word.is_ascii() {
            return word.to_owned();
        }
        // A mark that changes the direction of text could make a reader's copy say something else.
        let is_shown = |c: &char| !matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}');
        let settable = |c| {
            let is_lacking = self.glyph(face, c).is_none();
            self.has_gaps |= is_lacking;
            if is_lacking { UNSET } else { c }
        };
        word.nfc().filter(is_shown).map(settable).collect()
    }
}
