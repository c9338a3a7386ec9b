//! Bytes in, a sparse grid of cells out, for each file format. Knows nothing of buying.
//!
//! - `error`: why a file cannot be read, and the limits
//! - `grid`: the sparse grid
//! - `rewrite`: books joined, and sheets made from others
//! - `archive`: a zip of files
//! - `package`: a pass through a zip package
//! - `biff`: an xls file without its empty rows and columns
//! - `halves`: a large xlsx file cut in two, for two cores
//! - `excel`: xlsx, xlsb and xls
//! - `early_xls`: the sheets of Excel 2 to 4
//! - `ods`: OpenDocument
//! - `markup`: HTML and XML Spreadsheet 2003
//! - `delimited`: text with separators

mod archive;
mod biff;
mod delimited;
mod early_xls;
mod error;
mod excel;
mod grid;
mod halves;
mod markup;
mod ods;
mod package;
mod rewrite;

use std::panic::{AssertUnwindSafe, catch_unwind};

use memchr::memmem;

pub use error::MAX_FILE_BYTES;
pub(crate) use grid::{At, Book, Cell, EPOCH, FormatId, LOCAL_DATE, LeftOut, Row, Sheet, Value};

use self::delimited::ColumnFilter;
use self::package::{Inspection, Kind};
pub(crate) use archive::Archive;
pub(crate) use error::ReadError;
pub(crate) use excel::READ_THOUGH_HIDDEN;
pub(crate) use grid::{FileOrigin, MAX_ROWS, SheetBuilder};

/// Reads a workbook of any supported format, which is told from its content alone.
pub(crate) fn read(bytes: &[u8], filter: ColumnFilter) -> Result<Book, ReadError> {
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge("200 MB"));
    }
    catch_unwind(AssertUnwindSafe(|| read_by_content(bytes, filter)))
        .unwrap_or_else(|_| Err(ReadError::senseless()))
}

/// The values on the first sheet of an xlsx file. `None` for any other file.
pub(crate) fn first_sheet(bytes: &[u8]) -> Option<Sheet> {
    let read = || Inspection::beside(bytes, |_| excel::read_values(bytes, 1));
    catch_unwind(AssertUnwindSafe(read)).ok()?.ok()?.sheets.into_iter().next()
}

fn read_by_content(bytes: &[u8], filter: ColumnFilter) -> Result<Book, ReadError> {
    match bytes {
        [] => Err(ReadError::Empty),
        [b'P', b'K', 3 | 5, ..] | [b'P'] | [b'P', b'K'] => {
            Inspection::beside(bytes, |inspection| read_package(bytes, inspection))
        }
        [0xD0, 0xCF, ..] => {
            let has_stream = |name: &str| {
                let name: Vec<u8> = name.encode_utf16().flat_map(u16::to_le_bytes).collect();
                memmem::find(bytes, &name).is_some()
            };
            if has_stream("EncryptedPackage") {
                Err(ReadError::Protected)
            } else if !has_stream("Workbook")
                && (has_stream("WordDocument") || has_stream("__substg1"))
            {
                Err(ReadError::Foreign("a Word document or an e-mail"))
            } else {
                excel::read_xls(bytes)
            }
        }
        [0x09, 0 | 2 | 4, 4 | 6, 0, _, _, 0x10, 0, ..] => early_xls::read(bytes),
        [b'%', b'P', b'D', b'F', ..] => Err(ReadError::Foreign("a PDF document")),
        [0x89, b'P', b'N', b'G', ..] | [0xFF, 0xD8, 0xFF, ..] | [b'G', b'I', b'F', b'8', ..] => {
            Err(ReadError::Foreign("a picture"))
        }
        _ => delimited::read(bytes, filter),
    }
}

/// What the inspection finds wrong comes before anything that the reader makes of it.
fn read_package(bytes: &[u8], inspection: &Inspection) -> Result<Book, ReadError> {
    let early = inspection.looks_like_xlsx.then(|| excel::read_xlsx(bytes, inspection));
    match inspection.package()?.kind {
        Kind::Xlsx => early.unwrap_or_else(|| excel::read_xlsx(bytes, inspection)),
        Kind::Xlsb => excel::read_xlsb(bytes),
        Kind::Ods => ods::read(bytes),
    }
}
