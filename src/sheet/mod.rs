//! Bytes in, a sparse grid of cells out, for each file format. Knows nothing of buying.

mod delimited;
mod excel;
mod grid;
mod ods;
mod package;

use std::panic::{AssertUnwindSafe, catch_unwind};

use memchr::memmem;

pub(crate) use grid::{At, Book, Cell, FormatId, LeftOut, Row, Sheet, Value};

/// The largest file that is read, in bytes.
pub const MAX_FILE_BYTES: u64 = 200_000_000;
/// Day 0 of Excel's calendar, as it counts from March 1900 on.
pub(crate) const EPOCH: jiff::civil::Date = jiff::civil::date(1899, 12, 30);
const MAX_UNPACKED_BYTES: u64 = 2_000_000_000;
const MAX_CELLS: usize = 50_000_000;

/// Why a file could not be read as a workbook.
#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("The file is empty.")]
    Empty,
    #[error("The file is damaged or was not copied completely ({0}).")]
    Damaged(String),
    #[error("The workbook is password-protected.")]
    Protected,
    #[error("The file is {0}, not an Excel workbook.")]
    Disguised(&'static str),
    #[error("The file is {0}, not a workbook.")]
    Foreign(&'static str),
    #[error("The file is over the limit of {0}.")]
    TooLarge(&'static str),
    #[error("A stray cell far from the data makes a sheet too large to read in this file format.")]
    StrayCell,
    #[error("A quotation mark in row {0} is never closed, which hides the rows below it.")]
    OpenQuote(u32),
}

impl ReadError {
    fn damaged(cause: impl std::fmt::Display) -> Self {
        Self::Damaged(cause.to_string().chars().take(120).collect())
    }

    pub fn fix(&self) -> &'static str {
        match self {
            Self::Empty | Self::Damaged(_) => {
                "Open the original in Excel, save it and drop it in again."
            }
            Self::OpenQuote(_) => "Remove the quotation mark, or export the file again.",
            Self::Protected => {
                "Remove the password (File, Info, Protect Workbook) and save it again."
            }
            Self::Disguised(_) | Self::StrayCell => {
                "Open it in Excel and use Save As, Excel Workbook (.xlsx)."
            }
            Self::Foreign(_) => {
                "Drop in an Excel, OpenDocument or CSV file, such as the filled-in template."
            }
            Self::TooLarge(_) => {
                "Delete the sheets and columns that the plan does not need, or split the buy."
            }
        }
    }

    /// Whether a copy that is still under way would look like this.
    pub fn may_be_unfinished(&self) -> bool {
        matches!(self, Self::Empty | Self::Damaged(_))
    }
}

/// Reads a workbook of any supported format, which is told from its content alone.
pub(crate) fn read(bytes: &[u8]) -> Result<Book, ReadError> {
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge("200 MB"));
    }
    // The format libraries index into what they read, and a damaged file can make them panic.
    catch_unwind(AssertUnwindSafe(|| read_by_content(bytes)))
        .unwrap_or_else(|_| Err(ReadError::damaged("its contents make no sense")))
}

fn read_by_content(bytes: &[u8]) -> Result<Book, ReadError> {
    match bytes {
        [] => Err(ReadError::Empty),
        [b'P', b'K', 3 | 5, ..] | [b'P'] | [b'P', b'K'] => {
            let package = package::inspect(bytes)?;
            match package.kind {
                package::Kind::Xlsx => excel::read_xlsx(bytes, &package),
                package::Kind::Xlsb => excel::read_xlsb(bytes),
                package::Kind::Ods => ods::read(bytes),
            }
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
        [b'%', b'P', b'D', b'F', ..] => Err(ReadError::Foreign("a PDF document")),
        [0x89, b'P', b'N', b'G', ..] | [0xFF, 0xD8, 0xFF, ..] | [b'G', b'I', b'F', b'8', ..] => {
            Err(ReadError::Foreign("a picture"))
        }
        _ => delimited::read(bytes),
    }
}

/// How many cells, filled or not, a format that is only read densely may span.
fn dense_cell_allowance(filled: usize) -> usize {
    (2_000_000 + 8 * filled).min(MAX_CELLS)
}
