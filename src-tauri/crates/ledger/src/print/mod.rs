//! Lays out text and tables on US Letter pages, with margins that also suit A4. Lengths are in points, from the top.

mod fonts;
mod render;

pub(crate) use self::fonts::Face;
use self::fonts::{Fonts, UNSET};
use crate::Result;

pub(crate) type Colour = [u8; 3];

const PAGE: (f32, f32) = (612.0, 792.0);
const MARGIN: f32 = 54.0;
const FOOT: f32 = PAGE.1 - 60.0;
pub(crate) const WIDTH: f32 = PAGE.0 - 2.0 * MARGIN;
/// Around the text of a table's cell.
const PADDING: f32 = 4.0;

pub(crate) const INK: Colour = [0x14, 0x20, 0x31];
pub(crate) const SOFT: Colour = [0x4d, 0x5a, 0x6e];
pub(crate) const NAVY: Colour = [0x0e, 0x23, 0x43];
const RULE: Colour = [0xc3, 0xcc, 0xd8];
pub(crate) const WASH: Colour = [0xef, 0xf3, 0xf9];

#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub(crate) face: Face,
    pub(crate) size: f32,
    pub(crate) colour: Colour,
}

pub(crate) const BODY: Style = Style { face: Face::Plain, size: 9.5, colour: INK };
pub(crate) const SMALL: Style = Style { size: 8.0, ..BODY };
pub(crate) const TITLE: Style = Style { face: Face::Bold, size: 20.0, colour: NAVY };

impl Style {
    pub(crate) const fn bold(self) -> Self {
        Self { face: Face::Bold, ..self }
    }

    pub(crate) const fn fixed(self) -> Self {
        Self { face: Face::Fixed, ..self }
    }

    pub(crate) const fn soft(self) -> Self {
        Self { colour: SOFT, ..self }
    }

    fn leading(self) -> f32 {
        self.size * 1.35
    }
}

enum Mark {
    Text { x: f32, y: f32, style: Style, text: String },
    Box { x: f32, y: f32, width: f32, height: f32, colour: Colour },
}

/// Paragraphs, one under another.
pub(crate) type Cell = Vec<(Style, String)>;

/// A table's headings, each with its width. The one of width 0 takes what is left.
pub(crate) type Columns = &'static [(&'static str, f32)];

pub(crate) fn cell(style: Style, text: impl Into<String>) -> Cell {
    vec![(style, text.into())]
}

pub(crate) struct Sheet {
    fonts: Fonts,
    pages: Vec<Vec<Mark>>,
    bookmarks: Vec<(String, usize, f32)>,
    y: f32,
    /// The table that is open, and the words to put above its headings on each further page.
    table: Option<(Columns, String)>,
}

impl Sheet {
    pub(crate) fn new() -> Self {
        Self { fonts: Fonts::default(), pages: vec![Vec::new()], bookmarks: Vec::new(), y: MARGIN, table: None }
    }

    fn put(&mut self, mark: Mark) {
        self.pages.last_mut().into_iter().zip([mark]).for_each(|(page, mark)| page.push(mark));
    }

    fn band(&mut self, height: f32, colour: Colour) {
        self.put(Mark::Box { x: MARGIN, y: self.y, width: WIDTH, height, colour });
    }

    pub(crate) fn gap(&mut self, height: f32) {
        self.y += height;
    }

    pub(crate) fn new_page(&mut self) {
        self.pages.push(Vec::new());
        self.y = MARGIN;
        if let Some((columns, caption)) = self.table.take() {
            self.text(SMALL.soft(), &format!("{caption}, continued"));
            self.table(columns, &caption);
        }
    }

    fn keep_together(&mut self, height: f32) {
        if self.y + height > FOOT {
            self.new_page();
        }
    }

    fn lines(&mut self, cell: &Cell, width: f32) -> Vec<(Style, String)> {
        let wrapped = |(style, text): &(Style, String)| {
            self.fonts
                .wrap(style.face, text, width / style.size)
                .into_iter()
                .map(|line| (*style, line))
                .collect::<Vec<_>>()
        };
        cell.iter().flat_map(wrapped).collect()
    }

    /// Sets cells side by side, from their left edges and widths. One that is too tall for a page runs on to the next.
    fn set(&mut self, cells: &[(f32, f32, &Cell)], padding: f32, background: Option<Colour>) {
        let mut columns =
            Vec::from_iter(cells.iter().map(|(x, width, cell)| (*x, self.lines(cell, *width).into_iter().peekable())));
        let height =
            |lines: &mut dyn Iterator<Item = (Style, String)>| lines.map(|(style, _)| style.leading()).sum::<f32>();
        let tallest = columns.iter().map(|(_, lines)| height(&mut lines.clone())).fold(0.0, f32::max) + 2.0 * padding;
        self.keep_together(if tallest < 160.0 { tallest } else { 50.0 });
        background.into_iter().for_each(|colour| self.band(tallest.min(FOOT - self.y), colour));
        loop {
            let (top, mut bottom) = (self.y + padding, self.y);
            for (x, lines) in &mut columns {
                let mut y = top;
                while let Some((style, text)) = lines.next_if(|(style, _)| y + style.leading() <= FOOT) {
                    self.put(Mark::Text { x: *x, y: y + style.size, style, text });
                    y += style.leading();
                }
                bottom = bottom.max(y);
            }
            self.y = bottom + padding;
            if columns.iter_mut().all(|(_, lines)| lines.peek().is_none()) {
                return;
            }
            self.new_page();
        }
    }

    pub(crate) fn text(&mut self, style: Style, text: &str) {
        self.table = None;
        self.set(&[(MARGIN, WIDTH, &cell(style, text))], 0.0, None);
        self.gap(style.size * 0.5);
    }

    /// It gets a bookmark, and is never left alone at the foot of a page.
    pub(crate) fn heading(&mut self, size: f32, text: &str) {
        self.table = None;
        self.gap(if self.y > MARGIN { size } else { 0.0 });
        self.keep_together(110.0);
        self.bookmarks.push((
            text.chars().filter(|c| !c.is_control()).take(80).collect(),
            self.pages.len() - 1,
            self.y,
        ));
        self.text(Style { size, ..TITLE }, text);
    }

    /// A label, and its text beside it.
    pub(crate) fn fact(&mut self, label: &str, indent: f32, value: &Cell) {
        self.table = None;
        self.set(&[(MARGIN, indent, &cell(BODY.soft(), label)), (MARGIN + indent, WIDTH - indent, value)], 2.5, None);
    }

    /// Text on a tinted ground, with a bar of colour at its side.
    pub(crate) fn panel(&mut self, contents: &Cell, ground: Colour, bar: Colour) {
        const INSET: f32 = 12.0;
        self.set(&[(MARGIN + INSET + 4.0, WIDTH - 2.0 * INSET - 4.0, contents)], INSET, Some(ground));
        let ground = self
            .pages
            .iter()
            .flatten()
            .rev()
            .find_map(|mark| if let Mark::Box { y, height, .. } = mark { Some((*y, *height)) } else { None });
        ground
            .into_iter()
            .for_each(|(y, height)| self.put(Mark::Box { x: MARGIN, y, width: 4.0, height, colour: bar }));
        self.gap(INSET);
    }

    /// Opens a table, whose headings come again on each page.
    pub(crate) fn table(&mut self, columns: Columns, caption: &str) {
        self.table = None;
        self.keep_together(60.0);
        self.cells(
            columns,
            &Vec::from_iter(columns.iter().map(|(heading, _)| cell(SMALL.bold().soft(), *heading))),
            Some(WASH),
        );
        self.table = Some((columns, caption.chars().take(80).collect()));
    }

    pub(crate) fn row(&mut self, cells: &[Cell]) {
        let Some((columns, _)) = self.table else { return };
        self.cells(columns, cells, None);
        self.band(0.4, RULE);
    }

    fn cells(&mut self, columns: Columns, cells: &[Cell], background: Option<Colour>) {
        let (rest, mut x) = (WIDTH - columns.iter().map(|(_, width)| width).sum::<f32>(), MARGIN);
        let place = |((_, width), cell): (&(&str, f32), _)| {
            let width = if *width == 0.0 { rest } else { *width };
            x += width;
            (x - width + PADDING, width - 2.0 * PADDING, cell)
        };
        self.set(&Vec::from_iter(columns.iter().zip(cells).map(place)), PADDING, background);
    }

    /// `footer` goes on every page, beside its number.
    pub(crate) fn finish(mut self, title: &str, footer: &str) -> Result<Vec<u8>> {
        let style = Style { size: 7.5, ..SMALL.soft() };
        let footer =
            self.fonts.wrap(style.face, footer, (WIDTH - 80.0) / style.size).into_iter().next().unwrap_or_default();
        if self.fonts.has_gaps {
            self.gap(8.0);
            self.text(SMALL.soft(), &format!("{UNSET} stands for a character that this typeface cannot set. The bundle's records.csv has the text in full."));
        }
        let (total, y) = (self.pages.len(), FOOT + 26.0);
        for (number, page) in (1..).zip(&mut self.pages) {
            let text = format!("Page {number} of {total}");
            let x = MARGIN + WIDTH - self.fonts.width(style.face, &text) * style.size;
            page.push(Mark::Box { x: MARGIN, y: FOOT + 12.0, width: WIDTH, height: 0.4, colour: RULE });
            page.extend([Mark::Text { x: MARGIN, y, style, text: footer.clone() }, Mark::Text { x, y, style, text }]);
        }
        render::pdf(self, title)
    }
}
