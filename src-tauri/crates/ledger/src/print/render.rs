//! Turns laid-out pages into a PDF.

use krilla::color::rgb;
use krilla::destination::XyzDestination;
use krilla::geom::{PathBuilder, Point, Rect};
use krilla::metadata::Metadata;
use krilla::outline::{Outline, OutlineNode};
use krilla::page::PageSettings;
use krilla::paint::Fill;

use super::fonts::Face;
use super::{Colour, Mark, PAGE, Sheet};
use crate::{Problem, ProblemCode, Result};

fn fill([red, green, blue]: Colour) -> Option<Fill> {
    Some(Fill { paint: rgb::Color::new(red, green, blue).into(), ..Fill::default() })
}

pub(super) fn pdf(mut sheet: Sheet, title: &str) -> Result<Vec<u8>> {
    let (mut document, fonts) = (krilla::Document::new(), [Face::Plain, Face::Bold, Face::Fixed].map(Face::font));
    for marks in std::mem::take(&mut sheet.pages) {
        let mut page = document.start_page_with(PageSettings::from_wh(PAGE.0, PAGE.1).unwrap_or_default());
        let mut surface = page.surface();
        for mark in marks {
            match mark {
                Mark::Text { x, y, style, text } => {
                    surface.set_fill(fill(style.colour));
                    let glyphs = sheet.fonts.glyphs(style.face, &text);
                    surface.draw_glyphs(
                        Point::from_xy(x, y),
                        &glyphs,
                        fonts[style.face as usize].clone(),
                        &text,
                        style.size,
                        false,
                    );
                }
                Mark::Box { x, y, width, height, colour } => {
                    let mut path = PathBuilder::new();
                    Rect::from_xywh(x, y, width, height).into_iter().for_each(|rect| path.push_rect(rect));
                    surface.set_fill(fill(colour));
                    path.finish().iter().for_each(|path| surface.draw_path(path));
                }
            }
        }
        surface.finish();
        page.finish();
    }
    let mut outline = Outline::new();
    for (text, page, y) in sheet.bookmarks {
        outline.push_child(OutlineNode::new(text, XyzDestination::new(page, Point::from_xy(0.0, y))));
    }
    document.set_outline(outline);
    document.set_metadata(
        Metadata::new().title(title.to_owned()).creator("Tailproof".to_owned()).language("en".to_owned()),
    );
    let failed = |error| {
        Problem::new(ProblemCode::Storage, format!("The PDF could not be made: {error:?}."), "Please report this.")
    };
    document.finish().map_err(failed)
}
