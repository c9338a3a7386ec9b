//! Delimited text in any usual encoding, with any usual separator.

use std::borrow::Cow;
use std::collections::BTreeMap;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::error::ReadError;
use super::grid::SheetBuilder;
use super::{Book, FormatId, Value};

const SHEET_NAME: &str = "Items";

pub(super) fn read(bytes: &[u8]) -> Result<Book, ReadError> {
    let decoded = decode(bytes);
    // A copy that has reserved its full size is zeros from where it has got to.
    if decoded.ends_with('\0') {
        return Err(ReadError::damaged("its end is blank"));
    }
    let text = decoded.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    refuse_other_content(text)?;
    let text: Cow<str> = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    };
    let (declared, body) = split_declaration(&text);
    let delimiter = declared.unwrap_or_else(|| detect_delimiter(body));

    let mut book = Book { is_text: true, ..Book::default() };
    let mut builder = SheetBuilder::new(&book, SHEET_NAME);
    let mut reader = reader(body, delimiter);
    let mut record = csv::StringRecord::new();
    let (mut row, mut start, mut width_before) = (0, 0, 0);
    while reader.read_record(&mut record).map_err(ReadError::damaged)? {
        // The reader skips blank lines, but Excel shows them, and messages must name Excel's rows.
        row += body.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count() as u32;
        let end = reader.position().byte() as usize;
        if end == body.len()
            && body[start..].trim_matches('\n').contains('\n')
            && body[start..].matches('"').count() % 2 == 1
        {
            return Err(ReadError::OpenQuote(row + 1));
        }
        start = end;
        book.ends_abruptly = !body.ends_with('\n') && record.len() < width_before;
        width_before = record.len();
        for (col, field) in record.iter().enumerate() {
            builder.push((row, col as u32), Value::Text(unwrapped(field)), FormatId::default())?;
        }
        book.field_counts.resize(row as usize, 0);
        book.field_counts.push(record.len() as u32);
        row += 1;
    }
    book.sheets.push(builder.finish());
    Ok(book)
}

fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let head = &bytes[..bytes.len().min(400)];
    let zeros_from =
        |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if zeros_from(1) > head.len() / 4 && zeros_from(0) < head.len() / 16 => UTF_16LE,
        None if zeros_from(0) > head.len() / 4 && zeros_from(1) < head.len() / 16 => UTF_16BE,
        None => {
            if let Ok(text) = std::str::from_utf8(bytes) {
                return text.into();
            }
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(&bytes[..bytes.len().min(1 << 20)], true);
            detector.guess(None, Utf8Detection::Deny)
        }
    };
    encoding.decode(bytes).0
}

fn refuse_other_content(text: &str) -> Result<(), ReadError> {
    let head = text[..text.floor_char_boundary(4096)].trim_start().to_lowercase();
    let is_markup = head.starts_with('<') || head.starts_with("mime-version");
    if is_markup
        && ["<html", "<table", "<!doctype html", "text/html"].iter().any(|tag| head.contains(tag))
        && !head.contains("<workbook")
    {
        Err(ReadError::Disguised("an HTML web page"))
    } else if is_markup && head.contains("urn:schemas-microsoft-com:office:spreadsheet") {
        Err(ReadError::Disguised("an XML Spreadsheet 2003 file"))
    } else if head.starts_with("<?xml") {
        Err(ReadError::Disguised("an XML file"))
    } else if head.chars().any(|c| c < ' ' && !c.is_whitespace()) {
        Err(ReadError::Foreign("of a kind that buyplan does not know"))
    } else if text.trim().is_empty() {
        Err(ReadError::Empty)
    } else {
        Ok(())
    }
}

/// Takes off Excel's `sep=;` line.
fn split_declaration(text: &str) -> (Option<u8>, &str) {
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    match first.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, ..] if delimiter.is_ascii() => {
            (Some(*delimiter), rest)
        }
        _ => (None, text),
    }
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes())
}

/// The separator that gives the most rows of one width, a row of headings among them.
/// Decimal commas split the rows of figures evenly too, but not the headings.
fn detect_delimiter(text: &str) -> u8 {
    let score = |&delimiter: &u8| {
        let mut by_width: BTreeMap<usize, (usize, usize)> = BTreeMap::new();
        for record in reader(text, delimiter).into_records().take(300).flatten() {
            let is_heading = |field: &&str| {
                field.trim_start().starts_with(char::is_alphabetic) && !field.contains([';', '\t'])
            };
            let (rows, headings) = by_width.entry(record.len()).or_default();
            *rows += 1;
            *headings = (*headings).max(record.iter().filter(is_heading).count());
        }
        by_width
            .into_iter()
            .filter(|&(width, _)| width > 1)
            .map(|(width, (rows, headings))| (headings >= 3, rows * width))
            .max()
    };
    [b'|', b',', b';', b'\t'].into_iter().max_by_key(score).unwrap_or(b',')
}

/// Exports write `="00123"` to keep Excel from dropping the zeros.
fn unwrapped(field: &str) -> &str {
    field.strip_prefix("=\"").and_then(|inner| inner.strip_suffix('"')).unwrap_or(field)
}
