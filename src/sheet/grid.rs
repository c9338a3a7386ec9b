//! A workbook's filled cells, at 16 bytes each wherever they lie.

use std::fmt;

use super::error::{MAX_CELLS, MAX_UNPACKED_BYTES, ReadError};

/// Day 0 of Excel's calendar, as it counts from March 1900 on.
pub(crate) const EPOCH: jiff::civil::Date = jiff::civil::date(1899, 12, 30);
/// With its number, the code of a built-in format that shows dates as the reader's system does.
pub(crate) const LOCAL_DATE: &str = "local date no. ";
/// The rows of an Excel sheet.
pub(crate) const MAX_ROWS: u32 = 1_048_576;
const MAX_COLUMNS: u32 = 16_384;
/// Excel's limit on a cell's text, in UTF-16.
const MAX_TEXT_UNITS: usize = 32_767;

/// As much as Excel holds, and as a cell's 16 bits of length can count.
fn storable(text: &str) -> &str {
    if text.len() <= MAX_TEXT_UNITS {
        return text;
    }
    let mut units = 0;
    let beyond = text.char_indices().find(|(_, c)| {
        units += c.len_utf16();
        units > MAX_TEXT_UNITS
    });
    let end = beyond.map_or(text.len(), |(at, _)| at).min(u16::MAX.into());
    &text[..text.floor_char_boundary(end)]
}

/// A cell's position, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct At {
    pub row: u32,
    pub col: u16,
}

impl At {
    pub fn column_name(col: u16) -> String {
        rust_xlsxwriter::utility::column_number_to_name(col)
    }

    /// Reads `B7` or `$B$7`.
    pub fn parse(reference: &str) -> Option<Self> {
        let plain = reference.replace('$', "");
        let (letters, digits) = plain.split_at(plain.find(|c: char| !c.is_ascii_uppercase())?);
        let column =
            letters.bytes().take(4).fold(0, |sum, letter| 26 * sum + u32::from(letter - b'A') + 1);
        Some(Self {
            row: digits.parse::<u32>().ok()?.checked_sub(1)?,
            col: u16::try_from(column.checked_sub(1)?).ok()?,
        })
    }

    /// Reads what a defined name points to: `Sheet!$B$7` in Excel, and `$Sheet.$B$7` in OpenDocument.
    pub fn parse_with_sheet(reference: &str) -> Option<(String, Self)> {
        let (sheet, cell) = reference.trim_start_matches(['=', '$']).rsplit_once(['!', '.'])?;
        Some((sheet.trim_matches('\'').replace("''", "'"), Self::parse(cell)?))
    }
}

impl fmt::Display for At {
    /// Spelt by hand, as the formulas of a long sheet hold millions of addresses.
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (mut letters, mut start) = ([0; 16], 16);
        let mut prepend = |letter: u8| {
            start -= 1;
            letters[start] = letter;
        };
        let (mut row, mut col) = (u64::from(self.row) + 1, u32::from(self.col) + 1);
        while row > 0 {
            prepend(b'0' + (row % 10) as u8);
            row /= 10;
        }
        while col > 0 {
            prepend(b'A' + ((col - 1) % 26) as u8);
            col = (col - 1) / 26;
        }
        out.write_str(str::from_utf8(&letters[start..]).map_err(|_| fmt::Error)?)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value<'a> {
    Number(f64),
    Text(&'a str),
    Bool(bool),
    /// Days on Excel's 1900 calendar.
    Date(f64),
    /// Such as `#N/A`.
    Error(&'a str),
    /// A formula with no stored result.
    Uncalculated(&'a str),
}

/// A position in [`Book::formats`]. The default is the general format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct FormatId(pub u16);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell<'a> {
    pub at: At,
    pub value: Value<'a>,
    pub format: FormatId,
    pub is_formula: bool,
}

impl<'a> Cell<'a> {
    pub fn text(&self) -> Option<&'a str> {
        match self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Stored {
    /// A number's bits, or a text's offset and length.
    bits: u64,
    pub row: u32,
    pub col: u16,
    /// Three bits of kind, one for a formula, and twelve of format.
    tag: u16,
}

impl Stored {
    fn has_text(self) -> bool {
        matches!(self.tag & KIND_MASK, 1 | 4 | 5)
    }

    /// With its format's position in another book.
    pub fn reformatted(self, formats: &[FormatId]) -> Self {
        let format =
            formats.get(usize::from(self.tag >> FORMAT_SHIFT)).copied().unwrap_or_default();
        Self { tag: self.tag & (KIND_MASK | FORMULA_BIT) | format.0 << FORMAT_SHIFT, ..self }
    }
}

const KIND_MASK: u16 = 0b111;
const FORMULA_BIT: u16 = 0b1000;
const FORMAT_SHIFT: u16 = 4;
pub(super) const MAX_FORMATS: usize = 1 << 12;

/// The file that a sheet came from.
#[derive(Clone, Debug, Default)]
pub(crate) struct FileOrigin {
    pub file: usize,
    pub file_name: String,
    /// Whether it is its file's only sheet, as an export is.
    pub is_whole_file: bool,
    /// 0 for a dropped file, and more for each level of standing files.
    pub distance: usize,
}

/// Where the cells of a sheet that was written anew came from.
#[derive(Clone, Default)]
pub(super) struct Trace {
    /// Each a sheet's name, and its column for each column here.
    pub sources: Vec<(String, Vec<Option<u16>>)>,
    /// In order: a row here, its source, and its row there.
    pub rows: Vec<(u32, usize, u32)>,
}

#[derive(Clone, Default)]
pub(crate) struct Sheet {
    pub name: String,
    pub origin: FileOrigin,
    /// Delimited text has no types, so every cell is text.
    pub is_text: bool,
    /// By row of delimited text, its number of fields, with the empty ones.
    pub field_counts: Vec<u32>,
    /// By row and then column, once the sheet is finished.
    pub(super) cells: Vec<Stored>,
    pub(super) text: String,
    pub(super) trace: Option<Trace>,
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub index: u32,
    sheet: &'a Sheet,
    cells: &'a [Stored],
}

impl<'a> Row<'a> {
    pub fn cells(self) -> impl DoubleEndedIterator<Item = Cell<'a>> + ExactSizeIterator {
        self.cells.iter().map(move |stored| self.sheet.view(stored))
    }

    /// The cells that hold text. A long row of numbers is passed over quickly.
    pub fn texts(self) -> impl Iterator<Item = Cell<'a>> {
        let is_text = |stored: &&Stored| stored.tag & KIND_MASK == 1;
        self.cells.iter().filter(is_text).map(move |stored| self.sheet.view(stored))
    }

    pub fn get(self, col: u16) -> Option<Cell<'a>> {
        let found = self.cells.binary_search_by_key(&col, |stored| stored.col).ok()?;
        Some(self.sheet.view(&self.cells[found]))
    }
}

impl Sheet {
    /// The rows that hold anything, from row `first` on.
    pub fn rows_from(&self, first: u32) -> impl Iterator<Item = Row<'_>> {
        self.cells[self.cells.partition_point(|stored| stored.row < first)..]
            .chunk_by(|a, b| a.row == b.row)
            .map(|cells| Row { index: cells[0].row, sheet: self, cells })
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.rows_from(0)
    }

    pub fn row(&self, index: u32) -> Option<Row<'_>> {
        self.rows_from(index).next().filter(|row| row.index == index)
    }

    pub fn get(&self, at: At) -> Option<Cell<'_>> {
        self.position(at).map(|found| self.view(&self.cells[found]))
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// The first row below everything on the sheet.
    pub fn end_row(&self) -> u32 {
        self.cells.last().map_or(0, |stored| stored.row + 1)
    }

    fn position(&self, at: At) -> Option<usize> {
        self.cells.binary_search_by_key(&(at.row, at.col), |stored| (stored.row, stored.col)).ok()
    }

    fn view(&self, stored: &Stored) -> Cell<'_> {
        let number = f64::from_bits(stored.bits);
        let text = || &self.text[(stored.bits >> 16) as usize..][..(stored.bits & 0xFFFF) as usize];
        Cell {
            at: At { row: stored.row, col: stored.col },
            value: match stored.tag & KIND_MASK {
                0 => Value::Number(number),
                1 => Value::Text(text()),
                2 => Value::Bool(stored.bits != 0),
                3 => Value::Date(number),
                4 => Value::Error(text()),
                _ => Value::Uncalculated(text()),
            },
            format: FormatId(stored.tag >> FORMAT_SHIFT),
            is_formula: stored.tag & FORMULA_BIT != 0,
        }
    }
}

/// Fills one sheet, within what the book's earlier sheets have left of the limits.
pub(crate) struct SheetBuilder {
    pub(super) sheet: Sheet,
    rows_allowed: u32,
    cells_allowed: usize,
    text_allowed: usize,
}

impl SheetBuilder {
    pub fn new(book: &Book, name: &str) -> Self {
        let used = |size: fn(&Sheet) -> usize| book.sheets.iter().map(size).sum::<usize>();
        Self {
            sheet: Sheet { name: name.to_owned(), ..Sheet::default() },
            rows_allowed: MAX_ROWS,
            cells_allowed: MAX_CELLS.saturating_sub(used(Sheet::cell_count)),
            text_allowed: (MAX_UNPACKED_BYTES as usize)
                .saturating_sub(used(|sheet| sheet.text.len())),
        }
    }

    /// For text, which may hold more sales than an Excel sheet has rows.
    pub(super) fn allow_any_length(&mut self) {
        self.rows_allowed = u32::MAX;
    }

    pub fn set_is_text(&mut self) {
        self.sheet.is_text = true;
    }

    /// Text of nothing but white space is left out, like an empty cell.
    pub fn push(
        &mut self,
        (row, col): (u32, u32),
        value: Value,
        format: FormatId,
    ) -> Result<(), ReadError> {
        if matches!(value, Value::Text(text) if text.trim().is_empty()) {
            return Ok(());
        }
        if row >= self.rows_allowed || col >= MAX_COLUMNS {
            return Err(ReadError::TooLarge("1,048,576 rows and 16,384 columns a sheet"));
        }
        let mut store = |text: &str| {
            let text = storable(text);
            let bits = (self.sheet.text.len() as u64) << 16 | text.len() as u64;
            self.sheet.text.push_str(text);
            bits
        };
        let (kind, bits) = match value {
            Value::Number(number) | Value::Date(number) if !number.is_finite() => {
                (4, store("#NUM!"))
            }
            Value::Number(number) => (0, number.to_bits()),
            Value::Text(text) => (1, store(text)),
            Value::Bool(truth) => (2, u64::from(truth)),
            Value::Date(days) => (3, days.to_bits()),
            Value::Error(text) => (4, store(text)),
            Value::Uncalculated(formula) => (5 | FORMULA_BIT, store(formula)),
        };
        self.add(Stored { bits, row, col: col as u16, tag: kind | format.0 << FORMAT_SHIFT })
    }

    fn add(&mut self, stored: Stored) -> Result<(), ReadError> {
        self.sheet.cells.push(stored);
        self.check_size()
    }

    fn check_size(&self) -> Result<(), ReadError> {
        if self.sheet.cells.len() > self.cells_allowed {
            return Err(ReadError::TooLarge("50 million filled cells"));
        }
        if self.sheet.text.len() > self.text_allowed {
            return Err(ReadError::TooLarge("2 GB when unpacked"));
        }
        Ok(())
    }

    /// Adds the cells of a sheet that has the same formats.
    pub(super) fn append(&mut self, other: Sheet) -> Result<(), ReadError> {
        let (shift, own) = ((self.sheet.text.len() as u64) << 16, &mut self.sheet);
        if own.cells.is_empty() {
            (own.cells, own.text) = (other.cells, other.text);
        } else {
            own.text.push_str(&other.text);
            own.cells.extend(other.cells.into_iter().map(|stored| match stored.has_text() {
                true => Stored { bits: stored.bits + shift, ..stored },
                false => stored,
            }));
        }
        self.check_size()
    }

    /// Of two values for one cell the later wins.
    fn sort(&mut self) {
        let cells = &mut self.sheet.cells;
        if !cells.is_sorted_by(|a, b| (a.row, a.col) < (b.row, b.col)) {
            cells.reverse();
            cells.sort_by_key(|stored| (stored.row, stored.col));
            cells.dedup_by_key(|stored| (stored.row, stored.col));
        }
    }

    pub fn mark_formulas(&mut self, positions: impl Iterator<Item = (u32, u32)>) {
        self.sort();
        for (row, col) in positions {
            if let Some(found) = self.sheet.position(At { row, col: col as u16 }) {
                self.sheet.cells[found].tag |= FORMULA_BIT;
            }
        }
    }

    /// A value merged over several rows, such as a supplier's name, belongs to each of them.
    /// A row with no cell of its own only makes the row above taller, and stays empty.
    /// Each merge is its top-left cell and its last row.
    pub fn fill_merged(
        &mut self,
        merges: impl Iterator<Item = ((u32, u32), u32)>,
    ) -> Result<(), ReadError> {
        self.sort();
        let mut filled: Vec<u32> = self.sheet.cells.iter().map(|stored| stored.row).collect();
        filled.dedup();
        let top = |((row, col), last): ((u32, u32), u32)| {
            Some((self.sheet.cells[self.sheet.position(At { row, col: col as u16 })?], last))
        };
        for (stored, last) in merges.filter_map(top).collect::<Vec<_>>() {
            let below = &filled[filled.partition_point(|&row| row <= stored.row)..];
            for &row in below.iter().take_while(|&&row| row <= last) {
                self.add(Stored { row, ..stored })?;
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Sheet {
        self.sort();
        self.sheet.cells.shrink_to_fit();
        self.sheet
    }
}

/// A sheet that was not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LeftOut {
    Hidden,
    NotAGrid,
}

#[derive(Clone, Default)]
pub(crate) struct Book {
    /// The visible worksheets, in order.
    pub sheets: Vec<Sheet>,
    pub left_out: Vec<(String, LeftOut)>,
    /// Defined names and what they refer to.
    pub names: Vec<(String, String)>,
    /// Number format codes. The first is never used, as it stands for the general format.
    pub formats: Vec<String>,
    /// How many files it was gathered from.
    pub(super) files: usize,
    /// Whether text stops in the middle of a row, as it does while it is still being written.
    pub ends_abruptly: bool,
    /// Whether some file gave no number formats, so that 145% looks like a bare 1.45.
    pub lacks_formats: bool,
}

impl Book {
    pub fn format_code(&self, id: FormatId) -> &str {
        self.formats.get(usize::from(id.0)).map_or("", String::as_str)
    }

    pub(super) fn format_id(&mut self, code: &str) -> FormatId {
        if self.formats.is_empty() {
            self.formats.push(String::new());
        }
        let known = self.formats.iter().position(|known| known == code);
        if code.eq_ignore_ascii_case("general")
            || (known.is_none() && self.formats.len() == MAX_FORMATS)
        {
            return FormatId::default();
        }
        FormatId(known.unwrap_or_else(|| {
            self.formats.push(code.to_owned());
            self.formats.len() - 1
        }) as u16)
    }

    /// Whether the format shows 0.2 as 20%. A quoted or escaped sign is only decoration.
    pub fn is_percent(&self, id: FormatId) -> bool {
        id.0 != 0
            && self
                .format_code(id)
                .split('"')
                .step_by(2)
                .any(|bare| bare.contains('%') && !bare.contains("\\%"))
    }
}
