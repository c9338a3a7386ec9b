//! OpenDocument spreadsheets. calamine reads them densely and drops their merges, percentages and
//! errors, so a survey of the layout comes first.

use std::collections::{HashMap, HashSet};
use std::io::{BufReader, Cursor};

use calamine::{Ods, Reader};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::error::{ReadError, dense_cell_allowance};
use super::excel::{add_range, read_sheets};
use super::{Book, FormatId, Value};

type Position = (u32, u32);

#[derive(Default)]
struct Layout {
    merges: Vec<(Position, u32)>,
    percentages: HashSet<Position>,
    errors: Vec<Position>,
}

pub(super) fn read(bytes: &[u8]) -> Result<Book, ReadError> {
    let mut layouts = survey(bytes)?;
    let mut source = Ods::new(Cursor::new(bytes)).map_err(ReadError::damaged)?;
    read_sheets(&mut source, |source, name, book, builder| {
        let layout = layouts.remove(name).unwrap_or_default();
        let percent = book.format_id("0.0%");
        let format =
            |at| if layout.percentages.contains(&at) { percent } else { FormatId::default() };
        add_range(
            builder,
            &source.worksheet_range(name).map_err(ReadError::damaged)?,
            0.0,
            format,
        )?;
        for &at in &layout.errors {
            builder.push(at, Value::Error("#VALUE!"), FormatId::default())?;
        }
        builder.fill_merged(layout.merges.into_iter())
    })
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let raw = element.try_get_attribute(name).ok()??.value;
    Some(quick_xml::escape::unescape(&raw).ok()?.into_owned())
}

fn count(element: &BytesStart, name: &str) -> u32 {
    attribute(element, name).and_then(|text| text.parse().ok()).unwrap_or(1).clamp(1, 1 << 21)
}

fn survey(bytes: &[u8]) -> Result<HashMap<String, Layout>, ReadError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(ReadError::damaged)?;
    let content = archive.by_name("content.xml").map_err(ReadError::damaged)?;
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut layouts: Vec<(String, Layout)> = Vec::new();
    let (mut row, mut row_count, mut col) = (0_u32, 0, 0_u32);
    let (mut widest, mut spanned_before, mut spanned, mut written) = (0, 0, 0, 0);
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let element = match xml.read_event_into(&mut buffer).map_err(ReadError::damaged)? {
            Event::Start(element) | Event::Empty(element) => element,
            Event::Eof => break,
            _ => continue,
        };
        match element.name().as_ref() {
            "table:table" => {
                layouts.push((
                    attribute(&element, "table:name").unwrap_or_default(),
                    Layout::default(),
                ));
                (row, row_count, widest, spanned_before) = (0, 0, 0, spanned);
            }
            "table:table-row" => {
                (row, col) = (row.saturating_add(row_count), 0);
                row_count = count(&element, "table:number-rows-repeated");
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let columns =
                    col..col.saturating_add(count(&element, "table:number-columns-repeated"));
                let rows = row..row.saturating_add(row_count);
                col = columns.end;
                let (Some(kind), Some((_, layout))) =
                    (attribute(&element, "office:value-type"), layouts.last_mut())
                else {
                    continue;
                };
                written += 1;
                widest = widest.max(col as usize);
                spanned = spanned_before + widest * rows.end as usize;
                if spanned > dense_cell_allowance(written) {
                    return Err(ReadError::StrayCell);
                }
                let positions = rows.flat_map(|row| columns.clone().map(move |col| (row, col)));
                if kind == "percentage" {
                    layout.percentages.extend(positions);
                } else if attribute(&element, "calcext:value-type")
                    .is_some_and(|kind| kind == "error")
                {
                    layout.errors.extend(positions);
                }
                let height = count(&element, "table:number-rows-spanned");
                layout
                    .merges
                    .extend((height > 1).then_some(((row, columns.start), row + height - 1)));
            }
            _ => {}
        }
    }
    Ok(layouts.into_iter().collect())
}
