//! Web pages and XML Spreadsheet 2003, which shop systems export under the name `.xls`.

use html5gum::{DefaultEmitter, Token, Tokenizer};
use quick_xml::events::{BytesStart, Event};

use super::error::ReadError;
use super::grid::SheetBuilder;
use super::{Book, EPOCH, FormatId, LeftOut, Value};

/// Wider or taller than this, a span is taken for a slip.
const MOST_SPANNED: u32 = 1_000;

/// The tables of a page, one under the other on one sheet.
pub(super) fn read_html(text: &str, sheet_name: &str) -> Result<Book, ReadError> {
    let mut book = Book::default();
    let mut builder = SheetBuilder::new(&book, sheet_name);
    builder.set_is_text();
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let (mut rows, mut col, mut open_tables, mut is_script) = (0_u32, 0, 0_u32, false);
    // By column, the first row that no cell from above reaches into.
    let mut free_from: Vec<u32> = Vec::new();
    let (mut merges, mut open) = (Vec::new(), None::<((u32, u32), String)>);
    for token in Tokenizer::new_with_emitter(text, emitter).flatten() {
        let name: &[u8] = match &token {
            Token::StartTag(tag) => &tag.name,
            Token::EndTag(tag) => &tag.name,
            Token::String(part) if !is_script => {
                open.iter_mut().for_each(|cell| cell.1 += &String::from_utf8_lossy(part));
                continue;
            }
            _ => continue,
        };
        if matches!(name, b"td" | b"th" | b"tr" | b"table")
            && let Some((at, text)) = open.take()
        {
            let text = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
            builder.push(at, Value::Text(&text), FormatId::default())?;
        }
        match (&token, name) {
            (_, b"script" | b"style") => is_script = matches!(token, Token::StartTag(_)),
            (_, b"br" | b"p" | b"div") => open.iter_mut().for_each(|cell| cell.1.push(' ')),
            (Token::StartTag(_), b"table") => open_tables += 1,
            (_, b"table") => open_tables = open_tables.saturating_sub(1),
            (Token::StartTag(_), b"tr") => (rows, col) = (rows + 1, 0),
            (Token::StartTag(tag), b"td" | b"th") => {
                let span = |name: &[u8]| {
                    let value =
                        tag.attributes.get(name).map(|value| String::from_utf8_lossy(value));
                    value
                        .and_then(|value| value.trim().parse().ok())
                        .unwrap_or(1)
                        .clamp(1, MOST_SPANNED)
                };
                let (row, height) = (rows.saturating_sub(1), span(b"rowspan"));
                while free_from.get(col).is_some_and(|&free| free > row) {
                    col += 1;
                }
                let end = (col + span(b"colspan") as usize).min(usize::from(u16::MAX)).max(col);
                free_from.resize(free_from.len().max(end), 0);
                free_from[col..end].fill(row + height);
                merges.extend((height > 1).then_some(((row, col as u32), row + height - 1)));
                (open, col) = (Some(((row, col as u32), String::new())), end);
            }
            _ => {}
        }
    }
    if rows == 0 {
        return Err(ReadError::Disguised("an HTML web page"));
    } else if open_tables > 0 {
        return Err(ReadError::damaged("its table has no end"));
    }
    builder.fill_merged(merges.into_iter())?;
    book.sheets.push(builder.finish());
    Ok(book)
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found =
        element.attributes().flatten().find(|found| found.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

fn count(element: &BytesStart, name: &str) -> Option<u32> {
    attribute(element, name)?.parse().ok().filter(|&count| count <= 1 << 21)
}

/// A cell's text as the type that the file gives it.
fn typed<'a>(kind: &str, text: &'a str) -> Value<'a> {
    let days = || {
        let day: jiff::civil::Date = text.get(..10)?.parse().ok()?;
        Some(f64::from(day.since(EPOCH).ok()?.get_days()))
    };
    match kind {
        "Number" => text.trim().parse().ok().map(Value::Number),
        "DateTime" => days().map(Value::Date),
        "Boolean" => Some(Value::Bool(text.trim() == "1")),
        "Error" => Some(Value::Error(text)),
        _ => None,
    }
    .unwrap_or(Value::Text(text))
}

#[derive(Default)]
struct Place {
    /// Counted from 1, as the file does.
    row: u32,
    col: u32,
    next_col: u32,
    format: FormatId,
    merges: Vec<((u32, u32), u32)>,
    is_hidden: bool,
}

impl Place {
    fn at(&self) -> (u32, u32) {
        (self.row.saturating_sub(1), self.col.saturating_sub(1))
    }
}

pub(super) fn read_xml_2003(text: &str) -> Result<Book, ReadError> {
    let mut book = Book::default();
    let mut xml = quick_xml::Reader::from_str(text);
    xml.config_mut().expand_empty_elements = true;
    let (mut builder, mut place) = (None::<SheetBuilder>, Place::default());
    let (mut style, mut formats) = (String::new(), std::collections::HashMap::new());
    let (mut data, mut is_in_comment) = (None::<(String, String)>, false);
    loop {
        match xml.read_event().map_err(ReadError::damaged)? {
            Event::Start(element) => match element.local_name().as_ref() {
                "Style" => style = attribute(&element, "ID").unwrap_or_default(),
                "NumberFormat"
                    if attribute(&element, "Format")
                        .is_some_and(|code| code == "Percent" || code.ends_with('%')) =>
                {
                    formats.insert(style.clone(), book.format_id("0.0%"));
                }
                "Worksheet" => {
                    let name = attribute(&element, "Name").unwrap_or_else(|| "Items".to_owned());
                    (builder, place) = (Some(SheetBuilder::new(&book, &name)), Place::default());
                }
                "Row" => {
                    place.row = count(&element, "Index").unwrap_or(place.row.saturating_add(1));
                    place.next_col = 1;
                }
                "Cell" => {
                    place.col = count(&element, "Index").unwrap_or(place.next_col);
                    place.next_col =
                        place.col.saturating_add(1 + count(&element, "MergeAcross").unwrap_or(0));
                    let style = attribute(&element, "StyleID");
                    place.format =
                        style.and_then(|style| formats.get(&style).copied()).unwrap_or_default();
                    let at = place.at();
                    let down = count(&element, "MergeDown");
                    place.merges.extend(down.map(|down| (at, at.0.saturating_add(down))));
                }
                "Comment" => is_in_comment = true,
                "Visible" => data = Some(Default::default()),
                "Data" if !is_in_comment => {
                    data = Some((attribute(&element, "Type").unwrap_or_default(), String::new()))
                }
                _ => {}
            },
            Event::Text(part) => data.iter_mut().for_each(|data| data.1 += &part),
            Event::CData(part) => data.iter_mut().for_each(|data| data.1 += &part),
            Event::GeneralRef(name) => {
                let escaped = format!("&{};", &*name);
                let plain =
                    quick_xml::escape::unescape(&escaped).unwrap_or(escaped.as_str().into());
                data.iter_mut().for_each(|data| data.1 += &plain);
            }
            Event::End(element) => match element.local_name().as_ref() {
                "Comment" => is_in_comment = false,
                "Visible" => {
                    place.is_hidden = data.take().is_some_and(|data| data.1.contains("Hidden"))
                }
                "Data" => {
                    if let Some((builder, (kind, text))) = builder.as_mut().zip(data.take()) {
                        builder.push(place.at(), typed(&kind, &text), place.format)?;
                    }
                }
                "Worksheet" => {
                    let Some(mut builder) = builder.take() else { continue };
                    builder.fill_merged(place.merges.drain(..))?;
                    match builder.finish() {
                        sheet if place.is_hidden => {
                            book.left_out.push((sheet.name, LeftOut::Hidden))
                        }
                        sheet => book.sheets.push(sheet),
                    }
                }
                "Workbook" => return Ok(book),
                _ => {}
            },
            Event::Eof => return Err(ReadError::damaged("its end is missing")),
            _ => {}
        }
    }
}
