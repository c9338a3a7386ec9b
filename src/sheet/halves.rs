//! A large xlsx file as two packages, so that two cores can parse its cells.
//!
//! Each package has the workbook's names, styles and texts, and half the rows of every sheet. A cut
//! in the wrong place, such as inside a comment, leaves XML that does not parse. The caller then
//! reads the whole file instead.

use std::io::{self, BufRead, BufReader, Cursor, Read, Write};
use std::ops::RangeInclusive;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

/// In bytes of XML. Smaller sheets gain nothing, and larger ones would take too much memory unpacked.
const WORTH_CUTTING: RangeInclusive<u64> = 2 << 20..=256 << 20;
/// A row that gives its own number means the same without the rows before it.
const NUMBERED_ROW: &[u8] = b"<row r=";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Half {
    Upper,
    Lower,
}

fn is_sheet(part: &str) -> bool {
    part.starts_with("xl/worksheets/") && part.ends_with(".xml")
}

impl Half {
    /// `None` if the file is not worth cutting, or cannot be cut.
    pub fn of(self, bytes: &[u8]) -> Option<Vec<u8>> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
        let count = archive.len();
        let part = |index: usize| {
            let part = archive.by_index_raw(index).ok()?;
            Some((part.name().ok()?.into_owned(), part.size()))
        };

        let parts: Vec<(String, u64)> = (0..count).map(part).collect::<Option<_>>()?;
        let size: u64 = parts.iter().filter(|part| is_sheet(&part.0)).map(|part| part.1).sum();
        if !WORTH_CUTTING.contains(&size) {
            return None;
        }
        let mut package =
            ZipWriter::new(Cursor::new(Vec::with_capacity(size as usize / 2 + bytes.len())));
        let unpacked = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        for (index, (name, size)) in parts.into_iter().enumerate() {
            if is_sheet(&name) {
                package.start_file(name, unpacked).ok()?;
                self.copy_rows(archive.by_index(index).ok()?, size / 2, &mut package).ok()?;
            } else if name.ends_with(".xml") || name.ends_with(".rels") {
                package.raw_copy_file(archive.by_index_raw(index).ok()?).ok()?;
            }
        }
        Some(package.finish().ok()?.into_inner())
    }

    /// Cuts before the first numbered row from byte `middle` on. With no such row, the upper half has all.
    fn copy_rows(self, sheet: impl Read, middle: u64, out: &mut impl Write) -> io::Result<()> {
        let (mut sheet, mut nowhere) = (BufReader::with_capacity(1 << 16, sheet), io::sink());
        let upper: &mut dyn Write = if self == Self::Upper { out } else { &mut nowhere };
        // The first tag may name the encoding, which both halves need.
        let (mut first_tag, mut tag) = (Vec::new(), Vec::new());
        sheet.read_until(b'>', &mut first_tag)?;
        upper.write_all(&first_tag)?;
        io::copy(&mut sheet.by_ref().take(middle), upper)?;
        while sheet.read_until(b'>', &mut tag)? > 0
            && !tag.trim_ascii_start().starts_with(NUMBERED_ROW)
        {
            upper.write_all(&tag)?;
            tag.clear();
        }
        match (self, tag.is_empty()) {
            (Self::Upper, true) => Ok(()),
            (Self::Upper, false) => out.write_all(b"</sheetData>"),
            (Self::Lower, true) => out.write_all(b"<worksheet><sheetData></sheetData>"),
            (Self::Lower, false) => {
                out.write_all(&[&first_tag[..], b"<worksheet><sheetData>", &tag].concat())?;
                io::copy(&mut sheet, out).map(drop)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sheet::Value::{Number, Text};
    use crate::sheet::{Book, Cell, Inspection, excel};

    const ROWS: u32 = 30_000;

    /// A workbook with a long sheet and a short one. `edit` changes the long sheet's XML.
    fn workbook(edit: impl Fn(String) -> String) -> Vec<u8> {
        let mut workbook = rust_xlsxwriter::Workbook::new();
        let percent = rust_xlsxwriter::Format::new().set_num_format("0%");
        let sheet = workbook.add_worksheet();
        for row in 0..ROWS {
            sheet.write(row, 0, format!("Item <{row}>")).unwrap();
            sheet.write_with_format(row, 1, row, &percent).unwrap();
        }
        workbook.add_worksheet().write(0, 0, "Alone").unwrap();
        let mut archive = ZipArchive::new(Cursor::new(workbook.save_to_buffer().unwrap())).unwrap();
        let mut edited = ZipWriter::new(Cursor::new(Vec::new()));
        for index in 0..archive.len() {
            let mut part = archive.by_index(index).unwrap();
            let name = part.name().unwrap().into_owned();
            let text = io::read_to_string(&mut part).unwrap();
            let text = if name.ends_with("sheet1.xml") { edit(text) } else { text };
            edited.start_file(name, SimpleFileOptions::default()).unwrap();
            edited.write_all(text.as_bytes()).unwrap();
        }
        edited.finish().unwrap().into_inner()
    }

    fn read(bytes: &[u8]) -> Book {
        Inspection::beside(bytes, |inspection| excel::read_xlsx(bytes, inspection)).unwrap()
    }

    fn assert_whole(bytes: &[u8]) {
        let book = read(bytes);
        assert_eq!(book.sheets[0].cell_count(), 2 * ROWS as usize);
        for row in book.sheets[0].rows() {
            let cells: Vec<Cell> = row.cells().collect();
            assert_eq!(cells[0].value, Text(&format!("Item <{}>", row.index)));
            assert_eq!(cells[1].value, Number(row.index.into()));
            assert!(book.is_percent(cells[1].format));
        }
        assert_eq!(book.sheets[1].cell_count(), 1);
    }

    #[test]
    fn each_half_has_about_half_the_rows_and_together_they_have_all() {
        let bytes = workbook(|xml| xml);
        for half in [Half::Upper, Half::Lower] {
            let rows = read(&half.of(&bytes).unwrap()).sheets[0].rows().count();
            assert!((14_000..16_000).contains(&rows), "{rows}");
        }
        assert_whole(&bytes);
    }

    #[test]
    fn rows_without_numbers_are_not_cut() {
        assert_whole(&workbook(|xml| xml.replace("<row r=", "<row unused=")));
    }

    #[test]
    fn a_row_in_a_comment_is_no_place_to_cut() {
        let stray = r#"<row r="40000"><c r="A40000"><v>1</v></c></row>"#.repeat(100_000);
        let comment = format!("<!-- {stray} --></sheetData>");
        assert_whole(&workbook(|xml| xml.replace("</sheetData>", &comment)));
    }
}
