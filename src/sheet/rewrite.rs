//! Joins books, and makes new sheets from old ones without losing where each cell came from.

use std::collections::{HashMap, HashSet};

use super::error::{MAX_CELLS, MAX_UNPACKED_BYTES, ReadError};
use super::grid::{SheetBuilder, Trace};
use super::{At, Book, FormatId, Sheet, Value};

/// Leaves room within Excel's 31 characters for a mark that makes a name unique.
const LONGEST_NAME: usize = 26;

impl Book {
    /// A standing file's defined names and hidden sheets are of no concern.
    pub fn absorb(&mut self, other: Self, is_dropped: bool) -> Result<(), ReadError> {
        self.files += 1;
        if self.files == 1 {
            *self = Self { files: 1, ..other };
            return Ok(());
        }
        let format = |code: &String| {
            if code.is_empty() { FormatId::default() } else { self.format_id(code) }
        };
        let formats: Vec<FormatId> = other.formats.iter().map(format).collect();
        for mut sheet in other.sheets {
            sheet.cells.iter_mut().for_each(|cell| *cell = cell.reformatted(&formats));
            self.sheets.push(sheet);
        }
        if is_dropped {
            self.names.extend(other.names);
            self.left_out.extend(other.left_out);
            self.lacks_formats |= other.lacks_formats;
        }
        if self.sheets.iter().map(Sheet::cell_count).sum::<usize>() > MAX_CELLS {
            Err(ReadError::TooLarge("50 million filled cells"))
        } else if self.sheets.iter().map(|sheet| sheet.text.len() as u64).sum::<u64>()
            > MAX_UNPACKED_BYTES
        {
            Err(ReadError::TooLarge("2 GB when unpacked"))
        } else {
            Ok(())
        }
    }

    pub fn is_one_file(&self) -> bool {
        self.files <= 1
    }

    /// Text has no sheet name of its own, so it takes its file's.
    pub fn name_text_after_files(&mut self) {
        for sheet in self.sheets.iter_mut().filter(|sheet| sheet.is_text) {
            let file = &sheet.origin.file_name;
            let stem = file.rsplit_once('.').map_or(file.as_str(), |(stem, _)| stem);
            let name: String =
                stem.chars().filter(|c| !"[]:*?/\\'".contains(*c)).take(LONGEST_NAME).collect();
            if !name.trim().is_empty() {
                sheet.name = name.trim().to_owned();
            }
        }
    }

    /// Keeps the marked sheets. A second sheet of one name gets a plus, which leaves it its role.
    pub fn keep_sheets(&mut self, is_kept: &[bool]) {
        let (mut is_kept, mut names) = (is_kept.iter(), HashSet::new());
        self.sheets.retain(|_| is_kept.next() == Some(&true));
        for sheet in &mut self.sheets {
            let stem: String = sheet.name.chars().take(LONGEST_NAME).collect();
            let mut marks = String::new();
            while !names.insert(sheet.name.to_lowercase()) {
                marks.push('+');
                sheet.name = format!("{stem} {marks}");
            }
        }
    }
}

impl Sheet {
    pub fn is_rewritten(&self) -> bool {
        self.trace.is_some()
    }

    /// The sheet and cell in the buyer's file, for a cell of a sheet that was written anew.
    pub fn original(&self, at: At) -> Option<(String, At)> {
        let trace = self.trace.as_ref()?;
        let (_, source, row) =
            trace.rows[trace.rows.binary_search_by_key(&at.row, |traced| traced.0).ok()?];
        let (name, cols) = &trace.sources[source];
        Some((name.clone(), At { row, col: (*cols.get(usize::from(at.col))?)? }))
    }

    /// The first column right of everything on the sheet.
    pub fn end_col(&self) -> u32 {
        self.cells.iter().map(|cell| u32::from(cell.col) + 1).max().unwrap_or(0)
    }

    pub fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    pub fn without_rows(&self, rows: &HashSet<u32>) -> Self {
        let mut sheet = self.clone();
        sheet.cells.retain(|cell| !rows.contains(&cell.row));
        sheet
    }

    /// With these rows put in this order, in the places that they take up.
    pub fn reordered(&self, rows: &[u32]) -> Self {
        let mut places = rows.to_vec();
        places.sort_unstable();
        let moves: HashMap<u32, u32> = rows.iter().copied().zip(places).collect();
        let shift = |row: &mut u32| *row = moves.get(row).copied().unwrap_or(*row);
        let mut sheet = self.clone();
        sheet.cells.iter_mut().for_each(|cell| shift(&mut cell.row));
        sheet.cells.sort_by_key(|cell| cell.row);
        if let Some(trace) = &mut sheet.trace {
            trace.rows.iter_mut().for_each(|traced| shift(&mut traced.0));
            trace.rows.sort_unstable();
        }
        sheet
    }
}

impl SheetBuilder {
    /// An empty sheet with another's name and file.
    pub fn in_place_of(sheet: &Sheet) -> Self {
        let mut builder = Self::new(&Book::default(), &sheet.name);
        (builder.sheet.origin, builder.sheet.trace) =
            (sheet.origin.clone(), Some(Trace::default()));
        builder
    }

    /// What is pushed then replaces the cells that were there.
    pub fn copy_of(sheet: &Sheet) -> Self {
        let mut builder = Self::new(&Book::default(), &sheet.name);
        builder.sheet = sheet.clone();
        builder
    }

    pub fn push_row<'a>(
        &mut self,
        row: u32,
        values: impl Iterator<Item = Option<Value<'a>>>,
    ) -> Result<(), ReadError> {
        let mut filled = (0..).zip(values).filter_map(|(col, value)| Some((col, value?)));
        filled.try_for_each(|(col, value)| self.push((row, col), value, FormatId::default()))
    }

    /// Returns the source's number.
    pub fn add_source(&mut self, name: &str, cols: Vec<Option<u16>>) -> usize {
        let sources = &mut self.sheet.trace.get_or_insert_default().sources;
        sources.push((name.to_owned(), cols));
        sources.len() - 1
    }

    /// Call this for the rows in order.
    pub fn trace(&mut self, row: u32, source: usize, original: u32) {
        self.sheet.trace.get_or_insert_default().rows.push((row, source, original));
    }
}
