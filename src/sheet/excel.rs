//! Excel's formats through calamine, streamed wherever it can stream.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{
    Data, DataRef, Dimensions, Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsb,
    Xlsx,
};

use super::biff::{self, Compacted};
use super::error::{ReadError, dense_cell_allowance};
use super::grid::SheetBuilder;
use super::halves::Half;
use super::package::{Inspection, Package};
use super::{At, Book, FormatId, LOCAL_DATE, LeftOut, Value};

type Bytes<'a> = Cursor<&'a [u8]>;

/// A hidden sheet is read all the same if a defined name that starts like this points to it.
pub(crate) const READ_THOUGH_HIDDEN: &str = "buyplan_reads_";

fn is_to_be_read(book: &Book, sheet: &str) -> bool {
    let marks = book.names.iter().filter(|name| name.0.starts_with(READ_THOUGH_HIDDEN));
    marks.filter_map(|name| At::parse_with_sheet(&name.1)).any(|(name, _)| name == sheet)
}

/// Reads each visible worksheet with `fill`, and notes the other sheets.
pub(super) fn read_sheets<'a, R: Reader<Bytes<'a>>>(
    source: &mut R,
    mut fill: impl FnMut(&mut R, &str, &mut Book, &mut SheetBuilder) -> Result<(), ReadError>,
) -> Result<Book, ReadError> {
    let mut book = Book { names: source.defined_names().to_vec(), ..Book::default() };
    for listed in source.sheets_metadata().to_vec() {
        if listed.typ != SheetType::WorkSheet {
            book.left_out.push((listed.name, LeftOut::NotAGrid));
        } else if listed.visible != SheetVisible::Visible && !is_to_be_read(&book, &listed.name) {
            book.left_out.push((listed.name, LeftOut::Hidden));
        } else {
            let mut builder = SheetBuilder::new(&book, &listed.name);
            fill(source, &listed.name, &mut book, &mut builder)?;
            book.sheets.push(builder.finish());
        }
    }
    Ok(book)
}

fn push(
    builder: &mut SheetBuilder,
    at: (u32, u32),
    data: &DataRef,
    format: FormatId,
    days_added: f64,
) -> Result<(), ReadError> {
    let error;
    let value = match data {
        DataRef::Empty => return Ok(()),
        DataRef::Int(number) => Value::Number(*number as f64),
        DataRef::Float(number) => Value::Number(*number),
        DataRef::SharedString(text) => Value::Text(text),
        DataRef::String(text) | DataRef::DurationIso(text) => Value::Text(text),
        DataRef::Bool(truth) => Value::Bool(*truth),
        DataRef::DateTime(date) if date.is_duration() => Value::Date(date.as_f64()),
        DataRef::DateTime(date) => Value::Date(date.as_f64() + days_added),
        DataRef::DateTimeIso(text) => iso_days(text).map_or(Value::Text(text), Value::Date),
        DataRef::Error(kind) => {
            error = kind.to_string();
            Value::Error(&error)
        }
    };
    builder.push(at, value, format)
}

fn iso_days(text: &str) -> Option<f64> {
    let moment: jiff::civil::DateTime = text.trim_end_matches('Z').parse().ok()?;
    Some(moment.duration_since(super::EPOCH.into()).as_secs_f64() / 86_400.0)
}

/// The 1904 calendar starts this many days after the usual one.
fn days_added(is_1904: bool) -> f64 {
    if is_1904 { 1462.0 } else { 0.0 }
}

fn merge(area: &Dimensions) -> ((u32, u32), u32) {
    (area.start, area.end.0)
}

pub(super) fn read_xlsx(bytes: &[u8], inspection: &Inspection) -> Result<Book, ReadError> {
    let read_half = |half: Half| read_values(&half.of(bytes)?, usize::MAX).ok();
    let (mut book, lower) = match rayon::join(|| read_half(Half::Upper), || read_half(Half::Lower))
    {
        (Some(upper), Some(lower)) => (upper, lower.sheets),
        _ => (read_values(bytes, usize::MAX)?, Vec::new()),
    };
    let package = inspection.package()?;
    let source =
        (package.has_formulas || package.has_merges).then(|| Xlsx::new(Cursor::new(bytes)));
    let (mut source, mut lower) =
        (source.transpose().map_err(ReadError::damaged)?, lower.into_iter());
    for upper in std::mem::take(&mut book.sheets) {
        let name = upper.name.clone();
        let mut builder = SheetBuilder::new(&book, &name);
        [upper].into_iter().chain(lower.next()).try_for_each(|half| builder.append(half))?;
        if let Some(source) = source.as_mut().filter(|_| package.has_formulas) {
            add_formulas(source, &name, package, &mut builder)?;
        }
        if let Some(source) = source.as_mut().filter(|_| package.has_merges) {
            let merges = source.merge_cells_by_sheet_name(&name).map_err(ReadError::damaged)?;
            builder.fill_merged(merges.iter().map(merge))?;
        }
        book.sheets.push(builder.finish());
    }
    Ok(book)
}

/// The cells of an xlsx file with their formats, but without formulas or merges. The sheets after the
/// first `most` stay empty.
pub(super) fn read_values(bytes: &[u8], most: usize) -> Result<Book, ReadError> {
    let mut source = Xlsx::new(Cursor::new(bytes)).map_err(ReadError::damaged)?;
    let days_added = days_added(source.has_1904_epoch());
    let mut formats: Option<Vec<FormatId>> = None;
    read_sheets(&mut source, |source, name, book, builder| {
        if book.sheets.len() >= most {
            return Ok(());
        }
        let mut cells = source.worksheet_cells_reader(name).map_err(ReadError::damaged)?;
        let formats = formats.get_or_insert_with(|| {
            let codes = cells.styles().iter().map(|style| style.number_format.as_ref());
            codes
                .map(|code| {
                    code.map_or_else(FormatId::default, |code| match code.format_id {
                        Some(id @ (14 | 22 | 27..=36 | 50..=58)) => {
                            book.format_id(&format!("{LOCAL_DATE}{id}"))
                        }
                        _ => book.format_id(&code.format_code),
                    })
                })
                .collect()
        });
        while let Some((cell, style)) =
            cells.next_cell_with_style_id().map_err(ReadError::damaged)?
        {
            let format = formats.get(style).copied().unwrap_or_default();
            push(builder, cell.get_position(), cell.get_value(), format, days_added)?;
        }
        Ok(())
    })
}

/// A second pass, as calamine gives a cell's format or its formula but not both at once.
fn add_formulas(
    source: &mut Xlsx<Bytes>,
    name: &str,
    package: &Package,
    builder: &mut SheetBuilder,
) -> Result<(), ReadError> {
    let mut cells = source.worksheet_cells_reader(name).map_err(ReadError::damaged)?;
    let mut positions = Vec::new();
    // A script stores 0 for every formula. One real result in a column shows that its zeros are real.
    let mut placeholders: BTreeMap<u32, Option<Vec<(u32, String)>>> = BTreeMap::new();
    while let Some(cell) = cells.next_cell_with_formula().map_err(ReadError::damaged)? {
        let Some(formula) = cell.formula else { continue };
        positions.push(cell.pos);
        let zeros = placeholders.entry(cell.pos.1).or_insert(Some(Vec::new()));
        match cell.value {
            DataRef::Empty => {
                builder.push(cell.pos, Value::Uncalculated(&formula), FormatId::default())?
            }
            DataRef::Float(0.0) if package.asks_for_recalculation => {
                zeros.iter_mut().for_each(|zeros| zeros.push((cell.pos.0, formula.clone())));
            }
            _ => *zeros = None,
        }
    }
    for (col, zeros) in placeholders {
        for (row, formula) in zeros.unwrap_or_default() {
            builder.push((row, col), Value::Uncalculated(&formula), FormatId::default())?;
        }
    }
    builder.mark_formulas(positions.into_iter());
    Ok(())
}

pub(super) fn read_xlsb(bytes: &[u8]) -> Result<Book, ReadError> {
    let mut source = Xlsb::new(Cursor::new(bytes)).map_err(ReadError::damaged)?;
    let days_added = days_added(source.has_1904_epoch());
    read_sheets(&mut source, |source, name, book, builder| {
        book.lacks_formats = true;
        let mut cells = source.worksheet_cells_reader(name).map_err(ReadError::damaged)?;
        while let Some(cell) = cells.next_cell().map_err(ReadError::damaged)? {
            push(builder, cell.get_position(), cell.get_value(), FormatId::default(), days_added)?;
        }
        drop(cells);
        let merges = source.merge_cells_by_sheet_name(name).map_err(ReadError::damaged)?;
        builder.fill_merged(merges.iter().map(merge))
    })
}

pub(super) fn read_xls(bytes: &[u8]) -> Result<Book, ReadError> {
    match read_dense_xls(bytes, |at| at) {
        Err(ReadError::TooSparse) => {
            let Compacted { bytes, places } =
                biff::compact(bytes).map_err(|_| ReadError::TooSparse)?;
            let real = |axis: usize, rank: u32| {
                places[axis].get(rank as usize).map_or(rank, |&real| real.into())
            };
            read_dense_xls(&bytes, |(row, col)| (real(0, row), real(1, col)))
        }
        Err(error @ ReadError::Damaged(_)) => biff::with_plain_directory(bytes)
            .and_then(|mended| read_dense_xls(&mended, |at| at).ok())
            .ok_or(error),
        book => book,
    }
}

/// `place` says where a cell really is.
fn read_dense_xls(
    bytes: &[u8],
    place: impl Fn((u32, u32)) -> (u32, u32),
) -> Result<Book, ReadError> {
    let mut options = XlsOptions::default();
    // No filled cell takes under six bytes of the file.
    options.max_cells = dense_cell_allowance(bytes.len() / 6);
    let explain = |error| match error {
        XlsError::Password => ReadError::Protected,
        XlsError::CellLimitExceeded { .. } => ReadError::TooSparse,
        other => ReadError::damaged(other),
    };
    let mut source = Xls::new_with_options(Cursor::new(bytes), options).map_err(explain)?;
    let days_added = days_added(source.has_1904_epoch());
    read_sheets(&mut source, |source, name, book, builder| {
        book.lacks_formats = true;
        let range = source.worksheet_range(name).map_err(explain)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, col, data) in range.used_cells() {
            push_data(
                builder,
                place((top + row as u32, left + col as u32)),
                data,
                FormatId::default(),
                days_added,
            )?;
        }
        builder
            .fill_merged(source.merge_cells_by_sheet_name(name).map_err(explain)?.iter().map(merge))
    })
}

pub(super) fn push_data(
    builder: &mut SheetBuilder,
    at: (u32, u32),
    data: &Data,
    format: FormatId,
    days_added: f64,
) -> Result<(), ReadError> {
    let data = match data {
        Data::Empty => DataRef::Empty,
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::String(text) | Data::DurationIso(text) => DataRef::SharedString(text),
        Data::Bool(truth) => DataRef::Bool(*truth),
        Data::DateTime(date) => DataRef::DateTime(*date),
        Data::DateTimeIso(text) => DataRef::DateTimeIso(text.clone()),
        Data::Error(kind) => DataRef::Error(kind.clone()),
    };
    push(builder, at, &data, format, days_added)
}
