//! OpenDocument spreadsheets. calamine reads them densely and drops their merges, percentages and
//! errors. So it gets a copy in which no row or cell is repeated, and a survey says where each lies.

use std::collections::HashMap;
use std::io::{BufReader, Cursor, Read, Write};
use std::ops::Range;

use calamine::{Data, Ods, Reader};
use memchr::memmem;
use quick_xml::events::{BytesStart, Event};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::error::{ReadError, dense_cell_allowance};
use super::excel::{push_data, read_sheets};
use super::{Book, FormatId, Value};

const CONTENT: &str = "content.xml";

type Position = (u32, u32);

/// One element of filled cells.
struct Run {
    /// Counted in elements.
    written_at: Position,
    rows: Range<u32>,
    columns: Range<u32>,
    is_percentage: bool,
    is_error: bool,
}

#[derive(Default)]
struct Layout {
    merges: Vec<(Position, u32)>,
    runs: Vec<Run>,
}

pub(super) fn read(bytes: &[u8]) -> Result<Book, ReadError> {
    let mut layouts = survey(bytes)?;
    let copy = without_repeats(bytes).map_err(ReadError::damaged)?;
    let mut source = Ods::new(Cursor::new(&copy[..])).map_err(ReadError::damaged)?;
    read_sheets(&mut source, |source, name, book, builder| {
        let layout = layouts.remove(name).unwrap_or_default();
        let (values, percent) =
            (source.worksheet_range(name).map_err(ReadError::damaged)?, book.format_id("0.0%"));
        for run in layout.runs {
            let data = values.get_value(run.written_at).unwrap_or(&Data::Empty);
            let format = if run.is_percentage { percent } else { FormatId::default() };
            for at in run.rows.flat_map(|row| run.columns.clone().map(move |col| (row, col))) {
                match run.is_error {
                    true => builder.push(at, Value::Error("#VALUE!"), format)?,
                    false => push_data(builder, at, data, format, 0.0)?,
                }
            }
        }
        builder.fill_merged(layout.merges.into_iter())
    })
}

/// The attributes that repeat are misspelt, so that calamine passes over them.
fn without_repeats(bytes: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let (mut source, mut copy) =
        (ZipArchive::new(Cursor::new(bytes))?, ZipWriter::new(Cursor::new(Vec::new())));
    let mut content = Vec::new();
    source.by_name(CONTENT)?.read_to_end(&mut content)?;
    for name in ["table:number-rows-repeated", "table:number-columns-repeated"] {
        let ends: Vec<usize> =
            memmem::find_iter(&content, name).map(|at| at + name.len() - 1).collect();
        ends.into_iter().for_each(|at| content[at] = b'_');
    }
    for name in ["mimetype", "META-INF/manifest.xml"] {
        copy.raw_copy_file(source.by_name(name)?)?;
    }
    copy.start_file(
        CONTENT,
        SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
    )?;
    copy.write_all(&content)?;
    Ok(copy.finish()?.into_inner())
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
    let content = archive.by_name(CONTENT).map_err(ReadError::damaged)?;
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut layouts: Vec<(String, Layout)> = Vec::new();
    let (mut row, mut row_count, mut col) = (0_u32, 0, 0_u32);
    // In elements, as calamine will see them.
    let (mut rows_written, mut cells_written) = (0_u32, 0_u32);
    let (mut widest, mut spanned_before, mut spanned, mut written, mut filled) = (0, 0, 0, 0, 0);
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
                (row, row_count, rows_written, widest, spanned_before) = (0, 0, 0, 0, spanned);
            }
            "table:table-row" => {
                (row, col, rows_written, cells_written) =
                    (row.saturating_add(row_count), 0, rows_written + 1, 0);
                row_count = count(&element, "table:number-rows-repeated");
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let columns =
                    col..col.saturating_add(count(&element, "table:number-columns-repeated"));
                let rows = row..row.saturating_add(row_count);
                (col, cells_written) = (columns.end, cells_written + 1);
                let is_value = |name: &str| name.starts_with("office:") && name.contains("value");
                let is_filled =
                    element.attributes().flatten().any(|each| is_value(each.key.as_ref()));
                let Some((_, layout)) =
                    layouts.last_mut().filter(|_| is_filled && rows_written > 0)
                else {
                    continue;
                };
                (written, filled) = (written + 1, filled + rows.len() * columns.len());
                widest = widest.max(cells_written as usize);
                spanned = spanned_before + widest * rows_written as usize;
                if spanned.max(filled) > dense_cell_allowance(written) {
                    return Err(ReadError::TooSparse);
                }
                let is =
                    |name, value| attribute(&element, name).is_some_and(|found| found == value);
                layout.runs.push(Run {
                    written_at: (rows_written - 1, cells_written - 1),
                    rows,
                    columns: columns.clone(),
                    is_percentage: is("office:value-type", "percentage"),
                    is_error: is("calcext:value-type", "error"),
                });
                let height = count(&element, "table:number-rows-spanned");
                layout.merges.extend(
                    (height > 1).then_some(((row, columns.start), row.saturating_add(height - 1))),
                );
            }
            _ => {}
        }
    }
    Ok(layouts.into_iter().collect())
}
